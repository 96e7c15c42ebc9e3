<?php

declare(strict_types=1);

namespace Aol\Offload\Lock;

/** Locks in Redis, through phpredis, Predis or a wrapper of either. */
class OffloadLockRedis implements OffloadLockInterface
{
    /** @param \Redis|\RedisArray|\RedisCluster|\Predis\ClientInterface|\Closure|object $client A Closure makes one. */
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
