<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Laravel;

use Closure;
use Exception;
use Illuminate\Cache\Repository;
use ZM\Cache\Test\Seeded;

/** Seeded calls on one of an application's stores. Each gives a pair of the call and its answer. */
final class Calls
{
    private const KEYS = ['a', 'b', 'user:1', '{}()/\\@ %', '7', 'n', 'm'];
    private const TAGS = [[], ['red'], ['fruit'], ['red', 'fruit'], ['fruit', 'red']];
    private const LOCKS = ['import', 'a', 'order:7'];
    private const OWNERS = ['ann', 'bob'];
    private const LIFETIMES = [3600, 3600, 3600, null, null, 0, -5];

    private readonly Seeded $seeded;

    public function __construct(private readonly Repository $store, int $seed, private readonly bool $flushesTags)
    {
        $this->seeded = new Seeded($seed);
    }

    /** @return list<array{string, mixed}> */
    public function any(): array
    {
        return array_map(fn (): array => match (true) {
            $this->seeded->int(0, 299) === 0 => $this->call([], 'flush'),
            $this->seeded->int(0, 5) === 0 => $this->onLock(),
            default => $this->onEntry($this->seeded->pick([[], [], ...self::TAGS])),
        }, range(1, 60));
    }

    /**
     * For a Redis that fails. Laravel's own tags take several commands, so they would be left half changed.
     *
     * @return list<array{string, mixed}>
     */
    public function single(): array
    {
        return array_map(fn (): array => $this->seeded->pick([
            fn (): array => $this->call([], 'get', $this->key()),
            fn (): array => $this->call([], 'put', $this->key(), $this->value(), 3600),
            fn (): array => $this->call([], 'add', 'absent', $this->value(), 3600),
            fn (): array => $this->call([], 'increment', 'absent'),
        ])(), range(1, 20));
    }

    /**
     * Writes that last a second. None depends on another, so a slow machine gives the same answers.
     *
     * @return list<array{string, mixed}>
     */
    public function brief(): array
    {
        $lock = $this->store->lock($this->seeded->pick(self::LOCKS), 1);
        $lock->forceRelease();
        return [
            $this->call([], 'put', 'a', $this->value(), 1),
            $this->call([], 'putMany', ['b' => 1, 'n' => 2], 1),
            $this->call([], 'add', 'user:1', $this->value(), 1),
            $this->call($this->seeded->pick(array_slice(self::TAGS, 1)), 'put', $this->key(), $this->value(), 1),
            ['a lock for a second', $lock->get()],
        ];
    }

    /** @return list<array{string, mixed}> */
    public function readAll(): array
    {
        return array_map(fn (array $entry): array => $this->call($entry[0], 'get', $entry[1]), self::entries());
    }

    /** @param list<int|string> $places In what `readAll()` gives. */
    public function forget(array $places = []): void
    {
        foreach ($places as $place) {
            [$tags, $key] = self::entries()[$place];
            $this->call($tags, 'forget', $key);
        }
    }

    /** @return list<array{list<string>, string}> */
    private static function entries(): array
    {
        $with = static fn (array $tags): array => array_map(static fn (string $key) => [$tags, $key], self::KEYS);
        return array_merge(...array_map($with, self::TAGS));
    }

    /** @param list<string> $tags */
    private function onEntry(array $tags): array
    {
        [$key, $ttl] = [$this->key(), $this->seeded->pick(self::LIFETIMES)];
        $kind = $this->seeded->int(0, 99);
        return $this->call($tags, ...match (true) {
            $kind < 25 => ['get', $key, 'default'],
            $kind < 30 => ['has', $key],
            $kind < 36 => ['many', [$key, $this->key()]],
            $kind < 52 => ['put', $key, $this->value(), $ttl],
            $kind < 57 => ['putMany', ['a' => $this->value(), 'n' => $this->value()], $ttl],
            $kind < 67 => ['add', $key, $this->value(), $ttl],
            $kind < 71 => ['forever', $key, $this->value()],
            $kind < 83 => [$this->seeded->pick(['increment', 'decrement']), $key, $this->seeded->int(-2, 9)],
            $kind < 91 => [$this->seeded->pick(['forget', 'pull']), $key],
            $kind < 94 && method_exists($this->store, 'touch') => ['touch', $key, $ttl ?? 3600],
            $kind < 97 || $tags === [] || !$this->flushesTags
                => ['remember', $key, $ttl, static fn (): string => "computed $kind"],
            default => ['flush'],
        });
    }

    private function onLock(): array
    {
        [$name, $owner] = [$this->seeded->pick(self::LOCKS), $this->seeded->pick(self::OWNERS)];
        $lock = $this->seeded->int(0, 3) === 0
            ? $this->store->restoreLock($name, $owner)
            : $this->store->lock($name, $this->seeded->pick([0, 3600, -1]), $owner);
        $method = $this->seeded->pick(['get', 'get', 'get', 'release', 'release', 'forceRelease', 'owner']);
        return ["lock $name of $owner: $method", self::answer($lock->$method(...))];
    }

    /** @param list<string> $tags */
    private function call(array $tags, string $method, mixed ...$arguments): array
    {
        $cache = $tags === [] ? $this->store : $this->store->tags($tags);
        $answer = self::answer(static fn (): mixed => $cache->$method(...$arguments));
        return [$method . json_encode($arguments) . implode(',', $tags), $answer];
    }

    private static function answer(Closure $call): mixed
    {
        try {
            return self::comparable($call());
        } catch (Exception) {
            return 'an exception';
        }
    }

    /** The redis store gives numbers back as strings. */
    private static function comparable(mixed $value): mixed
    {
        return match (true) {
            is_array($value) => array_map(self::comparable(...), $value),
            is_numeric($value) => (string) $value,
            is_object($value) => serialize($value),
            default => $value,
        };
    }

    private function key(): string
    {
        return $this->seeded->pick(self::KEYS);
    }

    /** None is a string of digits, with which only the redis store can count. */
    private function value(): mixed
    {
        $number = $this->seeded->int(-5, 20);
        return $this->seeded->pick([
            $number, $number, $number, $number + 0.5, "text $number", '', false, true, null, [],
            ['list' => [$number]], collect([$number]), str_repeat('x', 500) . $number,
        ]);
    }
}
