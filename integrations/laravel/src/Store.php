<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use BadMethodCallException;
use Illuminate\Cache\RedisStore;
use Illuminate\Cache\TaggableStore;
use Illuminate\Contracts\Cache\Lock as LockContract;
use Illuminate\Contracts\Cache\LockProvider;
use LogicException;
use RuntimeException;
use ZM\Cache\AtomicCache;
use ZM\Cache\RedisOrigin;

/** A Laravel cache store in shared memory. Laravel's contracts declare no parameter types, hence `mixed`. */
class Store extends TaggableStore implements LockProvider, FlushesLocks
{
    private const MAX_KEY_BYTES = 4096;

    private readonly AtomicCache $cache;
    private readonly ?LockProvider $locks;

    /**
     * @param string $prefix Stores with the same prefix have the same entries and locks.
     * @param ?LockProvider $locks By default they are in the table. A store with an origin has none by default.
     */
    public function __construct(
        private readonly string $prefix = '',
        ?RedisOrigin $origin = null,
        ?LockProvider $locks = null,
    ) {
        if (!class_exists(AtomicCache::class, false)) {
            throw new RuntimeException('The cache driver "zm" needs a current zm_cache extension, with zm_cache.psr=1');
        }
        // Never plain "laravel": the store that older releases gave to copy keeps entries of another form there.
        $namespace = "laravel:$prefix";
        $this->cache = new AtomicCache($namespace, origin: $origin);
        $this->locks = $locks ?? ($origin === null ? new LocalLocks($namespace) : null);
    }

    public function get(mixed $key): mixed
    {
        return $this->cache->get(self::name($key));
    }

    /**
     * @param list<string> $keys
     * @return array<string, mixed>
     */
    public function many(array $keys): array
    {
        $names = array_map(self::name(...), $keys);
        $found = $this->cache->getMultiple($names);
        return array_combine($keys, array_map(static fn (string $name): mixed => $found[$name], $names));
    }

    /** Laravel seldom looks at the result, so a write that fails takes the old value with it. */
    public function put(mixed $key, mixed $value, mixed $seconds): bool
    {
        $isStored = $this->cache->set(self::name($key), $value, self::ttl($seconds));
        if (!$isStored) {
            $this->discard([$key]);
        }
        return $isStored;
    }

    /** @param array<string, mixed> $values */
    public function putMany(array $values, mixed $seconds): bool
    {
        $names = array_map(self::name(...), array_keys($values));
        $areStored = $this->cache->setMultiple(array_combine($names, $values), self::ttl($seconds));
        if (!$areStored) {
            $this->discard(array_keys($values));
        }
        return $areStored;
    }

    public function add(mixed $key, mixed $value, mixed $seconds): bool
    {
        return $this->cache->add(self::name($key), $value, self::ttl($seconds));
    }

    public function forever(mixed $key, mixed $value): bool
    {
        return self::put($key, $value, 0);
    }

    public function touch(mixed $key, mixed $seconds): bool
    {
        return $this->cache->touch(self::name($key), self::ttl($seconds));
    }

    public function increment(mixed $key, mixed $value = 1): int|false
    {
        return $this->cache->increment(self::name($key), (int) $value);
    }

    public function decrement(mixed $key, mixed $value = 1): int|false
    {
        return $this->increment($key, -(int) $value);
    }

    /** False for an absent key, as in Laravel's own stores. */
    public function forget(mixed $key): bool
    {
        $name = self::name($key);
        $wasPresent = $this->cache->has($name);
        return $this->cache->delete($name) && $wasPresent;
    }

    /**
     * True if the keys are now absent, whether or not they were there.
     *
     * @internal
     * @param array<mixed> $keys
     */
    public function discard(array $keys): bool
    {
        return $this->cache->deleteMultiple(array_map(self::name(...), $keys));
    }

    /** @return TaggedCache Not declared, since a subclass may have overridden Laravel's method. */
    public function tags(mixed $names)
    {
        return new TaggedCache($this, new TagSet($this, is_array($names) ? $names : func_get_args()));
    }

    public function flush(): bool
    {
        return $this->cache->clear();
    }

    public function getPrefix(): string
    {
        return $this->prefix;
    }

    public function lock(mixed $name, mixed $seconds = 0, mixed $owner = null): LockContract
    {
        return $this->locks()->lock($name, $seconds, $owner);
    }

    public function restoreLock(mixed $name, mixed $owner): LockContract
    {
        return $this->locks()->restoreLock($name, $owner);
    }

    public function flushLocks(): bool
    {
        // Laravel would empty their whole database, which may hold queues and sessions too.
        if ($this->locks() instanceof RedisStore) {
            throw new BadMethodCallException('Locks in Redis cannot be told from its other keys, so none are flushed');
        }
        return $this->locks()->flushLocks();
    }

    public function hasSeparateLockStore(): bool
    {
        return !$this->locks instanceof RedisStore;
    }

    private function locks(): LockProvider
    {
        return $this->locks ?? throw new LogicException(
            'A store with an origin needs locks that its machines share: pass a RedisStore as $locks',
        );
    }

    /** PSR-16 reserves the colon and more, and has no empty key. No encoded key has a `%` without two digits. */
    private static function name(mixed $key): string
    {
        $name = rawurlencode((string) $key);
        return $name === '' || strlen($name) > self::MAX_KEY_BYTES ? '%-' . hash('sha256', $name) : $name;
    }

    /** To Laravel's stores, 0 is for ever. */
    private static function ttl(mixed $seconds): ?int
    {
        return (int) $seconds ?: null;
    }
}
