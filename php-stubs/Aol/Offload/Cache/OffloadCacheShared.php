<?php

declare(strict_types=1);

namespace Aol\Offload\Cache;

/** The shared table. Entries may be evicted. */
class OffloadCacheShared implements OffloadCacheInterface
{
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
