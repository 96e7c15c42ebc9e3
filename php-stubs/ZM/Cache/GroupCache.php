<?php

namespace ZM\Cache;

/**
 * A cache of data that lives elsewhere, with keys in groups. Any string is a group or a key.
 * Clearing takes constant time, and a change that fails never leaves the old value to be read.
 *
 * Each `$ttl` is in seconds. Null is no expiry, and with zero or less the entry has expired at once.
 */
final class GroupCache
{
    /** @throws Exception\CacheException Without an origin, if the workers share no table. */
    public function __construct(string $namespace = "", ?RedisOrigin $origin = null)
    {
    }

    public function get(string $group, string $key, mixed $default = null): mixed
    {
    }

    /**
     * @param array<string|int> $keys
     * @return array<mixed> The values of the keys that are present, by key.
     */
    public function getMultiple(string $group, array $keys): array
    {
    }

    /** False if the value could not be stored. The key is then absent. */
    public function set(string $group, string $key, mixed $value, ?int $ttl = null): bool
    {
    }

    /** Atomic. False if the key is present, and null if the value could not be stored. */
    public function add(string $group, string $key, mixed $value, ?int $ttl = null): ?bool
    {
    }

    /** Atomic. False if the key is absent, and null if the value could not be stored. The key is then absent. */
    public function replace(string $group, string $key, mixed $value, ?int $ttl = null): ?bool
    {
    }

    /**
     * As `replace()`, with the value that `$change` makes of the present one. The entry keeps its lifetime.
     *
     * @param callable(mixed): mixed $change Runs under no lock, and again if another worker was quicker.
     */
    public function update(string $group, string $key, callable $change): ?bool
    {
    }

    /** False if the key was absent, and null if Redis could not be told. */
    public function delete(string $group, string $key): ?bool
    {
    }

    /**
     * As `set()` for each key, in one round trip for up to 256 keys.
     *
     * @param array<mixed> $values By key.
     * @return array<bool> By key.
     */
    public function setMultiple(string $group, array $values, ?int $ttl = null): array
    {
    }

    /**
     * As `add()` for each key, in one round trip for up to 256 absent keys.
     *
     * @param array<mixed> $values By key.
     * @return array<?bool> By key.
     */
    public function addMultiple(string $group, array $values, ?int $ttl = null): array
    {
    }

    /**
     * As `delete()` for each key. If two workers delete a key at once, both may be told that it was present.
     *
     * @param array<string|int> $keys
     * @return array<?bool> By key.
     */
    public function deleteMultiple(string $group, array $keys): array
    {
    }

    /** False if Redis could not be told. */
    public function clearGroup(string $group): bool
    {
    }

    /** False if Redis could not be told. */
    public function clear(): bool
    {
    }

    /**
     * After a change that Redis could not be told, this machine misses until it has cleared the namespace.
     * It tries that once a second, when the cache is used. This tries now, and is true if no clear is left to do.
     */
    public function recover(): bool
    {
    }
}
