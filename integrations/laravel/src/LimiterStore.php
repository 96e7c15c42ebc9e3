<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use Closure;
use ZM\Cache\Exception\CacheException;
use ZM\Cache\RedisOrigin;

/**
 * The rate limiter's view of a store with an origin. Laravel takes a count that failed for 0, which would lift every
 * limit while Redis is full or down. So a hit that Redis does not take is counted on this machine.
 *
 * @internal
 */
final class LimiterStore extends Store
{
    private const TIMER = ':timer';

    private readonly Store $local;

    /** @param Store $followed The application's store, whose prefix a package may change at any time. */
    public function __construct(private readonly Store $followed, RedisOrigin $origin, private readonly string $place)
    {
        parent::__construct($followed->getPrefix(), $origin, throw: true);
        $this->local = new Store("limits:$place:{$followed->getPrefix()}");
    }

    public function get(mixed $key): mixed
    {
        $shared = $this->inRedis(fn (): mixed => parent::get($key));
        $local = $this->local->get($key);
        $areCounts = is_int($shared) && is_int($local) && !str_ends_with((string) $key, self::TIMER);
        return $areCounts ? $shared + $local : ($shared ?? $local);
    }

    public function add(mixed $key, mixed $value, mixed $seconds): bool
    {
        return $this->inRedis(fn (): bool => parent::add($key, $value, $seconds))
            ?? $this->local->add($key, $value, $seconds);
    }

    public function increment(mixed $key, mixed $value = 1): int|false
    {
        $shared = $this->inRedis(fn (): int|bool => parent::increment($key, $value));
        if (is_int($shared)) {
            return $shared + (int) $this->local->get($key);
        }
        // A count that begins here ends with the window that began in Redis.
        $this->local->add($key, 0, max(1, (int) $this->get($key . self::TIMER) - time()));
        $this->local->increment($key, $value);
        $count = $this->get($key);
        return is_int($count) ? $count : false;
    }

    public function put(mixed $key, mixed $value, mixed $seconds): bool
    {
        $isShared = $this->inRedis(fn (): bool => parent::put($key, $value, $seconds));
        $this->local->forget($key);
        return $isShared || $this->local->put($key, $value, $seconds);
    }

    public function forget(mixed $key): bool
    {
        $wasShared = $this->inRedis(fn (): bool => parent::forget($key));
        return $this->local->forget($key) || $wasShared;
    }

    /**
     * @template T
     * @param Closure(): T $call
     * @return ?T Null if Redis is down or full.
     */
    private function inRedis(Closure $call): mixed
    {
        $prefix = $this->followed->getPrefix();
        if ($prefix !== $this->getPrefix()) {
            $this->setPrefix($prefix);
            $this->local->setPrefix("limits:$this->place:$prefix");
        }
        try {
            return $call();
        } catch (CacheException) {
            return null;
        }
    }
}
