<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use ZM\Cache\AtomicCache;
use ZM\Cache\Exception\CacheException;
use ZM\Cache\Internal\OriginBridge;
use ZM\Cache\RedisOrigin;

/**
 * The entries of a store with one prefix, by Laravel's keys.
 *
 * @internal
 */
final class Entries
{
    private const MAX_KEY_BYTES = 4096;
    /** In Redis a tag's id lasts this many seconds, or as long as the entries that have it. */
    private const UNUSED_TAG_TTL = 3600;

    public readonly string $namespace;
    private readonly AtomicCache $cache;
    private readonly ?OriginBridge $origin;

    public function __construct(string $prefix, ?RedisOrigin $origin, private readonly bool $throw)
    {
        // Never plain "laravel": the store that older releases gave to copy keeps entries of another form there.
        $this->namespace = "laravel:$prefix";
        $this->cache = new AtomicCache($this->namespace, origin: $origin);
        $this->origin = $origin === null ? null : new OriginBridge($this->namespace, $origin);
    }

    public function get(mixed $key): mixed
    {
        $value = $this->cache->get(self::name($key));
        if ($this->throw) {
            $this->check($value !== null);
        }
        return $value;
    }

    /**
     * @param list<string> $keys
     * @return array<string, mixed>
     */
    public function many(array $keys): array
    {
        $names = array_map(self::name(...), $keys);
        $found = $this->cache->getMultiple($names);
        $this->check(!in_array(null, $found, true));
        return array_combine($keys, array_map(static fn (string $name): mixed => $found[$name], $names));
    }

    /** Laravel seldom looks at the result, so a write that fails takes the old value with it. */
    public function put(mixed $key, mixed $value, ?int $ttl): bool
    {
        $name = self::name($key);
        $isStored = $this->cache->set($name, $value, $ttl);
        if (!$isStored) {
            $this->cache->delete($name);
        }
        return $this->changed($key, $isStored);
    }

    /** @param array<string, mixed> $values */
    public function putMany(array $values, ?int $ttl): bool
    {
        $names = array_map(self::name(...), array_keys($values));
        $areStored = $this->cache->setMultiple(array_combine($names, $values), $ttl);
        if (!$areStored) {
            $this->cache->deleteMultiple($names);
        }
        return $this->check($areStored);
    }

    public function add(mixed $key, mixed $value, ?int $ttl): bool
    {
        return $this->changed($key, $this->cache->add(self::name($key), $value, $ttl));
    }

    public function touch(mixed $key, ?int $ttl): bool
    {
        return $this->changed($key, $this->cache->touch(self::name($key), $ttl));
    }

    public function increment(mixed $key, int $by): int|false
    {
        $count = $this->cache->increment(self::name($key), $by);
        $this->changed($key, $count !== false);
        return $count;
    }

    public function forget(mixed $key): bool
    {
        $name = self::name($key);
        $wasPresent = $this->cache->has($name);
        return $this->changed($key, $this->cache->delete($name)) && $wasPresent;
    }

    /** @param array<mixed> $keys */
    public function discard(array $keys): bool
    {
        return $this->check($this->cache->deleteMultiple(array_map(self::name(...), $keys)));
    }

    public function clear(): bool
    {
        return $this->check($this->cache->clear());
    }

    /** Makes one if there is none. An id that could not be stored leads to no entry. */
    public function tagId(string $key): string
    {
        $id = $this->get($key);
        if ($id) {
            return (string) $id;
        }
        $id = bin2hex(random_bytes(11));
        $isAdded = $this->cache->add(self::name($key), $id, $this->origin === null ? null : self::UNUSED_TAG_TTL);
        // A full Redis must not fail a read, so this does not throw.
        $this->origin?->takeFailure();
        return $isAdded ? $id : (string) ($this->get($key) ?: $id);
    }

    /**
     * Deletes the ids, which a full table or Redis allows too. The table then evicts their entries, but Redis may not.
     *
     * @param list<string> $keys Of the tags' ids.
     */
    public function flushTags(array $keys): bool
    {
        if (!$this->discard($keys)) {
            return false;
        }
        foreach ($keys as $key) {
            $this->origin?->deleteListed(self::name($key));
        }
        return $this->check(true);
    }

    /** A key that carries its tags is listed under them. */
    public function tagged(string $key, TagSet $tags): string|TaggedKey
    {
        return $this->origin === null ? $key : new TaggedKey($key, $tags->keys());
    }

    private function changed(mixed $key, bool $isDone): bool
    {
        if ($isDone && $key instanceof TaggedKey) {
            $this->origin?->listUnder(self::name($key), array_map(self::name(...), $key->tags));
        }
        return $this->check($isDone);
    }

    /** Throws if that is asked for, and the origin is why a call did not succeed. */
    private function check(bool $hasSucceeded): bool
    {
        $failure = $this->throw ? $this->origin?->takeFailure() : null;
        if ($failure !== null && !$hasSucceeded) {
            throw new CacheException("The cache's Redis cannot be used: $failure");
        }
        return $hasSucceeded;
    }

    /** PSR-16 reserves the colon and more, and has no empty key. No encoded key has a `%` without two digits. */
    private static function name(mixed $key): string
    {
        $name = rawurlencode((string) $key);
        return $name === '' || strlen($name) > self::MAX_KEY_BYTES ? '%-' . hash('sha256', $name) : $name;
    }
}
