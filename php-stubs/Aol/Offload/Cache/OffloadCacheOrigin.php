<?php

declare(strict_types=1);

namespace Aol\Offload\Cache;

/** Entries in Redis, with copies on this machine that are at most the origin's `maxLag` behind. */
class OffloadCacheOrigin implements OffloadCacheInterface
{
    /** @param string $namespace Any bytes, up to 4,096. Each lies on one node of a cluster. */
    public function __construct(\ZM\Cache\RedisOrigin $origin, $namespace = '')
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
