<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** Children that are known to be waiting inside `fetch()`. */
final class Waiters
{
    /** @return list<Fork> */
    public static function start(int $count, callable $fetch): array
    {
        // Only a waiter handles a signal in the middle of the call. It answers by a file, so as to take no lock.
        $folder = TempDir::create();
        pcntl_async_signals(true);
        pcntl_signal(SIGUSR1, static function () use ($folder): void {
            if (in_array('fetch', array_column(debug_backtrace(DEBUG_BACKTRACE_IGNORE_ARGS), 'function'), true)) {
                touch("$folder/" . getmypid());
            }
        });
        $children = array_map(static fn () => new Fork($fetch), range(1, $count));
        foreach ($children as $child) {
            Wait::until(static fn () => $child->signal(SIGUSR1) ?? file_exists("$folder/$child->pid"), 'a waiter');
        }
        return $children;
    }
}
