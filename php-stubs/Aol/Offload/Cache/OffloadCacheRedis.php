<?php

declare(strict_types=1);

namespace Aol\Offload\Cache;

/** Redis, through phpredis or Predis. */
class OffloadCacheRedis implements OffloadCacheInterface
{
    /**
     * @param \Redis|\Predis\ClientInterface $write
     * @param \Redis|\Predis\ClientInterface|null $read Null: the same client.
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
