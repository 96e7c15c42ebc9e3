<?php

declare(strict_types=1);

namespace App\Cache;

use Illuminate\Cache\RetrievesMultipleKeys;
use Illuminate\Cache\TaggableStore;
use ZM\Cache\SimpleCache;
use ZM\Store\Lock\SpinLock;

/** A Laravel cache store in shared memory. Each entry is `[$value, $deadline]`, so that counting keeps the deadline. */
final class ZmCacheStore extends TaggableStore
{
    use RetrievesMultipleKeys;

    private readonly SimpleCache $cache;

    public function __construct(private readonly string $namespace = 'laravel')
    {
        $this->cache = new SimpleCache($namespace);
    }

    public function get(mixed $key): mixed
    {
        return $this->cache->get(self::name($key))[0] ?? null;
    }

    public function put(mixed $key, mixed $value, mixed $seconds): bool
    {
        return $this->write($key, $value, time() + (int) $seconds);
    }

    public function forever(mixed $key, mixed $value): bool
    {
        return $this->write($key, $value, null);
    }

    public function add(mixed $key, mixed $value, mixed $seconds): bool
    {
        return $this->exclusively($key, fn (): bool => $this->get($key) === null && $this->put($key, $value, $seconds));
    }

    public function increment(mixed $key, mixed $value = 1): int|false
    {
        return $this->exclusively($key, function () use ($key, $value): int|false {
            [$count, $deadline] = $this->cache->get(self::name($key), [0, null]);
            $count = (int) $count + (int) $value;
            return $this->write($key, $count, $deadline) ? $count : false;
        });
    }

    public function decrement(mixed $key, mixed $value = 1): int|false
    {
        return $this->increment($key, -(int) $value);
    }

    public function forget(mixed $key): bool
    {
        return $this->cache->delete(self::name($key));
    }

    public function flush(): bool
    {
        return $this->cache->clear();
    }

    public function getPrefix(): string
    {
        return '';
    }

    private function write(mixed $key, mixed $value, ?int $deadline): bool
    {
        return $this->cache->set(self::name($key), [$value, $deadline], $deadline === null ? null : $deadline - time());
    }

    private function exclusively(mixed $key, callable $work): mixed
    {
        return SpinLock::transaction("$this->namespace:$key", $work);
    }

    /** Laravel's keys have colons, which PSR-16 reserves. */
    private static function name(mixed $key): string
    {
        return rawurlencode((string) $key);
    }
}
