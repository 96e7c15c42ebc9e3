<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use ZM\Cache\RedisOrigin;

/**
 * The rate limiter's view of a store with an origin. Laravel takes a count that failed for 0, which would lift every
 * limit while Redis is full or down. So a hit that Redis does not take is counted on this machine.
 *
 * @internal
 */
final class LimiterStore extends Store
{
    private readonly Store $local;

    public function __construct(string $prefix, RedisOrigin $origin, string $originName)
    {
        parent::__construct($prefix, $origin);
        $this->local = new Store("limits:$originName:$prefix");
    }

    public function get(mixed $key): mixed
    {
        $shared = parent::get($key);
        $local = $this->local->get($key);
        $areCounts = is_int($shared) && is_int($local) && !str_ends_with((string) $key, ':timer');
        return $areCounts ? $shared + $local : ($shared ?? $local);
    }

    /** False from Redis may mean that it has the key. The local one is made anyway, to give a count its lifetime. */
    public function add(mixed $key, mixed $value, mixed $seconds): bool
    {
        return parent::add($key, $value, $seconds)
            || ($this->local->add($key, $value, $seconds) && parent::get($key) === null);
    }

    public function increment(mixed $key, mixed $value = 1): int|false
    {
        $shared = parent::increment($key, $value);
        if ($shared !== false) {
            return $shared + (int) $this->local->get($key);
        }
        // A count that began here would have no lifetime.
        if ($this->local->get($key) !== null) {
            $this->local->increment($key, $value);
        }
        return $this->get($key) ?? false;
    }

    public function put(mixed $key, mixed $value, mixed $seconds): bool
    {
        $this->local->forget($key);
        return parent::put($key, $value, $seconds) || $this->local->put($key, $value, $seconds);
    }

    public function forget(mixed $key): bool
    {
        $wasLocal = $this->local->forget($key);
        return parent::forget($key) || $wasLocal;
    }
}
