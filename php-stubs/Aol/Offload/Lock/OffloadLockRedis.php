<?php

declare(strict_types=1);

namespace Aol\Offload\Lock;

/** Locks in Redis, through phpredis or Predis. */
class OffloadLockRedis implements OffloadLockInterface
{
    /** @param \Redis|\Predis\ClientInterface $client */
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
