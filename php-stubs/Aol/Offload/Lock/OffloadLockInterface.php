<?php

declare(strict_types=1);

namespace Aol\Offload\Lock;

/** Named locks that time out. */
interface OffloadLockInterface
{
    /**
     * Does not wait.
     *
     * @param string $key
     * @param int|float $timeout_seconds When the lock ends by itself.
     * @return mixed A token, or null if the lock is held.
     */
    public function lock($key, $timeout_seconds);

    /**
     * @param mixed $token
     * @return bool False if the token no longer holds the lock.
     */
    public function unlock($token);
}
