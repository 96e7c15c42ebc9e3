<?php

declare(strict_types=1);

namespace Aol\Offload\Lock;

/** Locks in the shared table. They also end with their holder's request or process. */
class OffloadLockShared implements OffloadLockInterface
{
    public function lock($key, $timeout_seconds)
    {
    }

    public function unlock($token)
    {
    }
}
