<?php

declare(strict_types=1);

namespace Aol\Offload\Lock;

/** Locks that belong to one object. */
class OffloadLockMemory implements OffloadLockInterface
{
    public function lock($key, $timeout_seconds)
    {
    }

    public function unlock($token)
    {
    }
}
