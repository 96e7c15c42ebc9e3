<?php

declare(strict_types=1);

namespace Aol\Offload;

/** The manager's entries, for reading, writing and deleting by hand. */
interface OffloadManagerCacheInterface
{
    /**
     * @param string $key
     * @param array<string, mixed> $options
     * @return OffloadResult
     */
    public function get($key, array $options = []);

    /**
     * @param string[] $keys
     * @param array<string, mixed> $options
     * @return list<OffloadResult> In the order of the keys.
     */
    public function getMany(array $keys, array $options = []);

    /**
     * @param string $key
     * @param mixed $data
     * @param int|float $ttl_fresh_seconds
     * @param int|float $ttl_stale_seconds How much longer the entry is kept.
     * @param array<string, mixed> $options
     * @return bool
     */
    public function set($key, $data, $ttl_fresh_seconds, $ttl_stale_seconds, array $options = []);

    /**
     * @param string[] $keys
     * @param array<string, mixed> $options
     * @return int How many there were.
     */
    public function delete(array $keys, array $options = []);
}
