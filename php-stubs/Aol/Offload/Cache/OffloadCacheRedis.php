<?php

declare(strict_types=1);

namespace Aol\Offload\Cache;

/** Redis, through phpredis, Predis or a wrapper of either. A write that fails is logged, and gives false. */
class OffloadCacheRedis implements OffloadCacheInterface
{
    /**
     * @param \Redis|\RedisArray|\RedisCluster|\Predis\ClientInterface|\Closure|object $write A Closure makes a client.
     * @param ?object $read Any such client. Null: the same client.
     */
    public function __construct($write, $read = null)
    {
    }

    public function get($key, array $options = [])
    {
    }

    public function getMany(array $keys, array $options = [])
    {
    }

    public function set($key, $value, $ttl_seconds, array $options = [])
    {
    }

    public function delete(array $keys, array $options = [])
    {
    }
}
