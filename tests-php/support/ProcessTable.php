<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** What /proc says about processes. A zombie counts as gone. */
final class ProcessTable
{
    public static function isAlive(int $pid): bool
    {
        return self::parentOf($pid) !== null;
    }

    public static function isAsleep(int $pid): bool
    {
        return str_contains((string) @file_get_contents("/proc/$pid/status"), "State:\tS");
    }

    /** @return list<int> */
    public static function childrenOf(int $parent): array
    {
        $pids = array_map(intval(...), preg_grep('/^\d+$/', scandir('/proc')));
        return array_values(array_filter($pids, static fn (int $pid): bool => self::parentOf($pid) === $parent));
    }

    /** A size from the process's status, such as `RssAnon` or `RssShmem`, in bytes. */
    public static function memory(int $pid, string $field): int
    {
        preg_match("/^$field:\s+(\d+) kB/m", file_get_contents("/proc/$pid/status"), $match);
        return $match[1] * 1024;
    }

    private static function parentOf(int $pid): ?int
    {
        $alive = preg_match('/.*\) [^ZX] (\d+) /s', (string) @file_get_contents("/proc/$pid/stat"), $match);
        return $alive ? (int) $match[1] : null;
    }
}
