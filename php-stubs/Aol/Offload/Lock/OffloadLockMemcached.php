<?php

declare(strict_types=1);

namespace Aol\Offload\Lock;

/** Locks in Memcached, which may last up to two seconds past their timeout. */
class OffloadLockMemcached implements OffloadLockInterface
{
    /** @param \Memcached $client */
    public function __construct($client)
    {
    }

    public function lock($key, $timeout_seconds)
    {
    }

    public function unlock($token)
    {
    }
}
