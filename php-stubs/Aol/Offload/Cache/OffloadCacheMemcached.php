<?php

declare(strict_types=1);

namespace Aol\Offload\Cache;

/** Memcached. An entry may last up to two seconds past its TTL, and keys that the server would refuse are hashed. */
class OffloadCacheMemcached implements OffloadCacheInterface
{
    /**
     * @param \Memcached $write
     * @param ?\Memcached $read Null: the same client.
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
