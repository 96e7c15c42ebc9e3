<?php

declare(strict_types=1);

namespace Aol\Offload\Lock;

/** Always succeeds. */
class OffloadLockBypass implements OffloadLockInterface
{
    public function lock($key, $timeout_seconds)
    {
    }

    public function unlock($token)
    {
    }
}
