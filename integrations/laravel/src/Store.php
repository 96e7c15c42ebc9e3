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
use SensitiveParameterValue;
use ZM\Cache\AtomicCache;
use ZM\Cache\Internal\OriginBridge;
use ZM\Cache\RedisOrigin;

/** A Laravel cache store in shared memory. Laravel's contracts declare no parameter types, hence `mixed`. */
class Store extends TaggableStore implements LockProvider, FlushesLocks
{
    private Entries $entries;
    /** A provider's Redis connection has a password. */
    private SensitiveParameterValue $locks;

    /**
     * @param string $prefix Stores with the same prefix have the same entries and locks.
     * @param ?LockProvider $locks By default they are in the table. A store with an origin has none by default.
     * @param bool $throw Whether a call throws if the origin is down or refuses it.
     * @param Origins $origins Those that a lock or `add()` brings up to date, besides the store's own.
     */
    public function __construct(
        private string $prefix = '',
        private readonly ?RedisOrigin $origin = null,
        ?LockProvider $locks = null,
        private readonly bool $throw = false,
        private readonly Origins $origins = new Origins(),
    ) {
        if (!class_exists(OriginBridge::class, false) || !class_exists(AtomicCache::class, false)) {
            throw new RuntimeException('The cache driver "zm" needs a current zm_cache extension, with zm_cache.psr=1');
        }
        $this->entries = new Entries($prefix, $origin, $throw);
        $this->locks = new SensitiveParameterValue($locks);
    }

    public function get(mixed $key): mixed
    {
        return $this->entries->get($key);
    }

    /**
     * @param list<string> $keys
     * @return array<string, mixed>
     */
    public function many(array $keys): array
    {
        return $this->entries->many($keys);
    }

    public function put(mixed $key, mixed $value, mixed $seconds): bool
    {
        return $this->entries->put($key, $value, self::ttl($seconds));
    }

    /** @param array<string, mixed> $values */
    public function putMany(array $values, mixed $seconds): bool
    {
        return $this->entries->putMany($values, self::ttl($seconds));
    }

    /** Programs use this as a lock. */
    public function add(mixed $key, mixed $value, mixed $seconds): bool
    {
        $isAdded = $this->entries->add($key, $value, self::ttl($seconds));
        $this->sync();
        return $isAdded;
    }

    public function forever(mixed $key, mixed $value): bool
    {
        return self::put($key, $value, 0);
    }

    public function touch(mixed $key, mixed $seconds): bool
    {
        return $this->entries->touch($key, self::ttl($seconds));
    }

    public function increment(mixed $key, mixed $value = 1): int|false
    {
        return $this->entries->increment($key, (int) $value);
    }

    public function decrement(mixed $key, mixed $value = 1): int|false
    {
        return $this->increment($key, -(int) $value);
    }

    /** False for an absent key, as in Laravel's own stores. */
    public function forget(mixed $key): bool
    {
        return $this->entries->forget($key);
    }

    /**
     * True if the keys are now absent, whether or not they were there.
     *
     * @internal
     * @param array<mixed> $keys
     */
    public function discard(array $keys): bool
    {
        return $this->entries->discard($keys);
    }

    /** @return TaggedCache Not declared, since a subclass may have overridden Laravel's method. */
    public function tags(mixed $names)
    {
        $entries = fn (): Entries => $this->entries;
        return new TaggedCache($this, new TagSet($this, is_array($names) ? $names : func_get_args(), $entries));
    }

    public function flush(): bool
    {
        return $this->entries->clear();
    }

    public function getPrefix(): string
    {
        return $this->prefix;
    }

    /** @return void Not declared, since a subclass may have had this method before. */
    public function setPrefix(string $prefix)
    {
        $this->prefix = $prefix;
        $this->entries = new Entries($prefix, $this->origin, $this->throw);
        $locks = $this->locks->getValue();
        if (is_object($locks) && method_exists($locks, 'setPrefix')) {
            // A clone of this store, as sessions make, has the same provider.
            $locks = clone $locks;
            $locks->setPrefix($prefix);
            $this->locks = new SensitiveParameterValue($locks);
        }
    }

    public function lock(mixed $name, mixed $seconds = 0, mixed $owner = null): LockContract
    {
        return $this->syncing($this->locks()->lock($name, $seconds, $owner));
    }

    public function restoreLock(mixed $name, mixed $owner): LockContract
    {
        return $this->syncing($this->locks()->restoreLock($name, $owner));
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
        return !$this->locks->getValue() instanceof RedisStore;
    }

    private function locks(): LockProvider
    {
        $locks = $this->locks->getValue();
        if ($locks instanceof LockProvider) {
            return $locks;
        }
        return $this->origin === null ? new LocalLocks($this->entries->namespace) : throw new LogicException(
            'A store with an origin needs locks that its machines share: pass a RedisStore as $locks',
        );
    }

    private function syncing(LockContract $lock): LockContract
    {
        return $this->origin === null ? $lock : new SyncingLock($lock, $this->sync(...));
    }

    private function sync(): void
    {
        if ($this->origin !== null) {
            $this->origin->sync();
            $this->origins->syncAll();
        }
    }

    /** To Laravel's stores, 0 is for ever. */
    private static function ttl(mixed $seconds): ?int
    {
        return (int) $seconds ?: null;
    }
}
