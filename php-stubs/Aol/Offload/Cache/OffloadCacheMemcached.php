<?php

declare(strict_types=1);

namespace Aol\Offload\Cache;

/** Memcached. TTLs are rounded up to whole seconds, and keys that it would refuse are hashed. */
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
