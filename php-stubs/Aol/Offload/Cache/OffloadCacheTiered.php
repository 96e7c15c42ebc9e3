<?php

declare(strict_types=1);

namespace Aol\Offload\Cache;

/** Short-lived copies in a near cache, in front of a far one. An exception from the far one counts as a miss. */
class OffloadCacheTiered implements OffloadCacheInterface
{
    /**
     * @param OffloadCacheInterface $near
     * @param OffloadCacheInterface $far
     * @param int|float $near_ttl The longest that a copy is kept.
     */
    public function __construct($near, $far, $near_ttl = 1.0)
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
