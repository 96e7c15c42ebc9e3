<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use ZM\Store\LightCache;

/** Children that are known to be waiting inside `fetch()`. */
final class Waiters
{
    /** @return list<Fork> */
    public static function start(int $count, callable $fetch): array
    {
        // Only a waiter handles a signal in the middle of the call.
        pcntl_async_signals(true);
        pcntl_signal(SIGUSR1, static function (): void {
            if (in_array('fetch', array_column(debug_backtrace(DEBUG_BACKTRACE_IGNORE_ARGS), 'function'), true)) {
                LightCache::set('waiting ' . getmypid(), true);
            }
        });
        $children = array_map(static fn () => new Fork($fetch), range(1, $count));
        foreach ($children as $child) {
            Wait::until(static fn () => $child->signal(SIGUSR1) ?? LightCache::get("waiting $child->pid"), 'a waiter');
        }
        return $children;
    }
}
