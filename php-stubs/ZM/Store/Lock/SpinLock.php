<?php

namespace ZM\Store\Lock;

use ZM\Cache\Exception\CacheException;

/**
 * Named locks that every worker shares. They are not re-entrant.
 *
 * A lock is freed when its holder's request or process ends, however that happens. Under Swoole only the process
 * counts: a lock outlasts the HTTP request or coroutine that took it.
 */
class SpinLock
{
    /**
     * Only returns true: locks need no table of their own.
     *
     * @param mixed $key_cnt
     * @param mixed $delay
     */
    public static function init($key_cnt, $delay = 1): bool
    {
    }

    /**
     * Sleeps until the lock is free, or yields inside a Swoole coroutine. Signals and time limits still apply.
     *
     * @param float|null $timeout The most seconds to wait.
     * @return bool False when the time ran out or the coroutine was cancelled, or, with a warning, when no lock can
     *     be had at all.
     */
    public static function lock(string $key, ?float $timeout = null): bool
    {
    }

    /** @return bool False when the lock is held. */
    public static function tryLock(string $key): bool
    {
    }

    /**
     * Frees the lock, whichever process holds it.
     *
     * @return bool False when it was not held.
     */
    public static function unlock(string $key): bool
    {
    }

    /**
     * Calls `$function` under the lock, and unlocks when it returns or throws.
     *
     * @return mixed What `$function` returned.
     * @throws CacheException When no lock can be had at all, or the waiting coroutine was cancelled.
     */
    public static function transaction(string $key, callable $function): mixed
    {
    }
}
