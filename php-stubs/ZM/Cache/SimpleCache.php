<?php

namespace ZM\Cache;

/**
 * A PSR-16 cache over the same entries as the `CachePool` of the same namespace.
 *
 * A key is a non-empty string of up to 4,096 bytes without `{}()/\@:`. Any other throws
 * `Exception\InvalidArgumentException`. Entries are evicted when memory is needed.
 */
class SimpleCache implements \Psr\SimpleCache\CacheInterface
{
    /**
     * @param string $namespace Any bytes, up to 4,096.
     * @param ?int $defaultTtl Seconds, for entries saved without an expiry. Null or 0: they never expire.
     * @param ?RedisOrigin $origin Keeps the entries in Redis, and only copies of them on this machine.
     */
    public function __construct(string $namespace = '', ?int $defaultTtl = null, ?RedisOrigin $origin = null)
    {
    }

    /** A stored null is returned as null, not as `$default`. */
    public function get(mixed $key, mixed $default = null): mixed
    {
    }

    /**
     * False for a value that cannot be stored. The old value then remains.
     *
     * @param \DateInterval|int|null $ttl Zero or less deletes. Null: the default.
     */
    public function set(mixed $key, mixed $value, mixed $ttl = null): bool
    {
    }

    /** True also when the key is absent. */
    public function delete(mixed $key): bool
    {
    }

    /** Removes this namespace's entries. */
    public function clear(): bool
    {
    }

    /**
     * @param iterable<string> $keys
     * @return array<mixed> By key. PHP makes an int of a key such as "123"; this object then takes ints as keys.
     */
    public function getMultiple(mixed $keys, mixed $default = null): array
    {
    }

    /**
     * @param iterable<mixed> $values By key. If one key is invalid, nothing is written.
     * @param \DateInterval|int|null $ttl Zero or less deletes. Null: the default.
     */
    public function setMultiple(mixed $values, mixed $ttl = null): bool
    {
    }

    /** @param iterable<string> $keys If one is invalid, nothing is deleted. */
    public function deleteMultiple(mixed $keys): bool
    {
    }

    /** Whether `get()` would find a value. */
    public function has(mixed $key): bool
    {
    }
}
