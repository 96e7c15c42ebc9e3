<?php

namespace ZM\Cache;

/** An item of a `CachePool`. */
final class CacheItem implements \Psr\Cache\CacheItemInterface
{
    /** The key that the pool was asked for. */
    public function getKey(): string
    {
    }

    /** What was found, or what `set()` was given since. Null after a miss. */
    public function get(): mixed
    {
    }

    /** Whether the pool had a value, which may be null. */
    public function isHit(): bool
    {
    }

    /** Takes effect when the item is saved. */
    public function set(mixed $value): static
    {
    }

    /** @param ?\DateTimeInterface $expiration Null: the pool's default. */
    public function expiresAt(mixed $expiration): static
    {
    }

    /** @param \DateInterval|int|null $time From now. Null: the pool's default. */
    public function expiresAfter(mixed $time): static
    {
    }
}
