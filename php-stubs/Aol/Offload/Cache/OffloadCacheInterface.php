<?php

declare(strict_types=1);

namespace Aol\Offload\Cache;

/** Strings by key, each for a time. */
interface OffloadCacheInterface
{
    /**
     * @param string $key
     * @param array<string, mixed> $options
     * @return ?string
     */
    public function get($key, array $options = []);

    /**
     * @param string[] $keys
     * @param array<string, mixed> $options
     * @return list<?string> In the order of the keys.
     */
    public function getMany(array $keys, array $options = []);

    /**
     * @param string $key
     * @param string $value
     * @param int|float $ttl_seconds With 0 the entry has expired at once.
     * @param array<string, mixed> $options
     * @return bool
     */
    public function set($key, $value, $ttl_seconds, array $options = []);

    /**
     * @param string[] $keys
     * @param array<string, mixed> $options
     * @return int How many there were.
     */
    public function delete(array $keys, array $options = []);
}
