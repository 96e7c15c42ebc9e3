<?php

namespace ZM\Cache;

/**
 * A `SimpleCache` with changes that are atomic, over the same entries.
 *
 * Each `$ttl` is as in `set()`: null is the default, and with zero or less the entry has expired at once.
 */
class AtomicCache extends SimpleCache
{
    /**
     * Stores only when the key is absent. False also for a value that cannot be stored.
     *
     * @param \DateInterval|int|null $ttl
     */
    public function add(mixed $key, mixed $value, mixed $ttl = null): bool
    {
    }

    /**
     * Returns the new count. False if the value is not an int, or the count would overflow.
     *
     * @param \DateInterval|int|null $ttl Only for an absent key, which counts as 0.
     */
    public function increment(mixed $key, int $by = 1, mixed $ttl = null): int|false
    {
    }

    /**
     * Gives an entry a new lifetime. False when the key is absent.
     *
     * @param \DateInterval|int|null $ttl
     */
    public function touch(mixed $key, mixed $ttl = null): bool
    {
    }

    /** Deletes the entry only if it is this string, as to release a lock that `add()` took. False otherwise. */
    public function deleteIf(mixed $key, string $expected): bool
    {
    }
}
