<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** Ends this process's children and removes its folders, from outside, so that it happens after a crash too. */
final class Janitor
{
    /** @var resource|null */
    private static $process = null;
    /** @var resource|null */
    private static $orders = null;
    private static int $owner = 0;

    /** Covers the process group too, when `$pid` leads one. */
    public static function killAtExit(int $pid): void
    {
        self::order("kill $pid");
    }

    /** For a process that has ended, whose pid may go to a stranger. */
    public static function spare(int $pid): void
    {
        self::order("spare $pid");
    }

    public static function removeAtExit(string $folder): void
    {
        self::order("remove $folder");
    }

    /** Lets go of the parent's janitor in a forked child, which would otherwise keep it waiting. */
    public static function forget(): void
    {
        self::$orders = self::$process = null;
        self::$owner = 0;
    }

    private static function order(string $order): void
    {
        if (self::$owner !== getmypid()) {
            self::$owner = getmypid();
            self::$process = proc_open(
                ['setsid', '--fork', 'bash', __DIR__ . '/janitor.sh', (string) self::$owner],
                [['pipe', 'r'], ['null'], ['null']],
                $pipes,
            );
            self::$orders = $pipes[0];
            // Reaped now, so that a test's own pcntl_wait() never meets it.
            Wait::until(static fn (): bool => !proc_get_status(self::$process)['running'], 'the janitor to detach');
        }
        fwrite(self::$orders, "$order\n");
    }
}
