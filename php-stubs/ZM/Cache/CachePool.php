<?php

namespace ZM\Cache;

/**
 * A PSR-6 pool in shared memory.
 *
 * A key is a non-empty string of up to 4,096 bytes without `{}()/\@:`. Any other throws
 * `Exception\InvalidArgumentException`. Entries are evicted when memory is needed.
 */
class CachePool implements \Psr\Cache\CacheItemPoolInterface
{
    /**
     * @param string $namespace Any bytes, up to 4,096.
     * @param ?int $defaultTtl Seconds, for entries saved without an expiry. Null or 0: they never expire.
     * @param ?RedisOrigin $origin Keeps the entries in Redis, and only copies of them on this machine.
     */
    public function __construct(string $namespace = '', ?int $defaultTtl = null, ?RedisOrigin $origin = null)
    {
    }

    /** A value that cannot be restored, because its class is gone or it throws, is a miss. */
    public function getItem(mixed $key): CacheItem
    {
    }

    /**
     * @param string[] $keys
     * @return array<CacheItem> By key. PHP makes an int of a key such as "123"; this pool then takes ints as keys.
     */
    public function getItems(array $keys = []): array
    {
    }

    /** As `getItem($key)->isHit()`. */
    public function hasItem(mixed $key): bool
    {
    }

    /** Removes this namespace's entries, and this pool's deferred items. */
    public function clear(): bool
    {
    }

    /** True also when the key is absent. */
    public function deleteItem(mixed $key): bool
    {
    }

    /** @param string[] $keys If one is invalid, nothing is deleted. */
    public function deleteItems(array $keys): bool
    {
    }

    /** False for another library's item, and for a value that cannot be stored. The old value then remains. */
    public function save(\Psr\Cache\CacheItemInterface $item): bool
    {
    }

    /** Keeps the value as it is now. Only this pool sees it until it is committed. */
    public function saveDeferred(\Psr\Cache\CacheItemInterface $item): bool
    {
    }

    /**
     * False if any deferred item could not be stored.
     *
     * The end of the request commits too. With an origin, a fatal error prevents that.
     */
    public function commit(): bool
    {
    }

    /** Commits. */
    public function __destruct()
    {
    }
}
