<?php

namespace ZM\Cache;

/**
 * Locks that outlast the request. Each has an owner, which is any string, and ends by its release or its lifetime.
 * They are never evicted. Each method throws `Exception\CacheException` if the table cannot be used or is full.
 */
final class Leases
{
    public function __construct(string $namespace = "")
    {
    }

    /**
     * False if it is held, by this owner too. Never waits.
     *
     * @param ?float $ttl In seconds. Null: until it is released.
     */
    public function acquire(string $name, string $owner, ?float $ttl = null): bool
    {
    }

    /** Gives the lease a new lifetime, from now. False unless `$owner` holds it. */
    public function renew(string $name, string $owner, ?float $ttl = null): bool
    {
    }

    /** False unless `$owner` held it. */
    public function release(string $name, string $owner): bool
    {
    }

    /** False unless somebody held it. */
    public function forceRelease(string $name): bool
    {
    }

    /** Null if it is free. */
    public function owner(string $name): ?string
    {
    }

    /** Releases every lease of the namespace. */
    public function clear(): void
    {
    }
}
