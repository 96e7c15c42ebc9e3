<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Apcu;

use APCUIterator;
use ArrayObject;
use DateTimeImmutable;
use LogicException;
use stdClass;
use Throwable;

/**
 * Seeded calls of `apcu_*`, printed with their results, warnings and exceptions.
 *
 * Each place that steps around a difference listed in docs/apcu.md says "Differs".
 */
final class RandomCalls
{
    private const KEYS = ['a', 'A', 'app:1', 'app:2', 'app.x', '', '5', '-7', '05', "nul\0", "\xff", 'é', 'n', 'm'];
    private const PATTERNS = ['/^app/', '/^app\:/', '#^app.#', '/^a/i', '/\d$/', '/^/', '/^a|n/', '/^5?$/', '', null];

    /** @param bool $isRecent Whether the APCu to compare with is 5.1.28 or later. Older ones count other things. */
    public function __construct(private readonly bool $isRecent)
    {
    }

    public function run(int $seed, int $count): void
    {
        mt_srand($seed);
        apcu_clear_cache();
        set_error_handler(static fn (int $level, string $message): bool => (bool) print("[$level $message] "));
        for ($index = 0; $index < $count; $index++) {
            [$name, $call] = $this->call();
            echo "$seed.$index $name: ";
            try {
                $before = self::reads();
                echo self::text($call());
                // Differs: a read that throws is not counted, so the totals drift apart.
                if ($this->isRecent && !str_starts_with($name, 'clear')) {
                    echo json_encode(array_map(static fn ($now, $then) => $now - $then, self::reads(), $before));
                }
            } catch (Throwable $error) {
                echo $error::class, ' ', addcslashes($error->getMessage(), "\0");
            }
            echo "\n";
        }
        restore_error_handler();
    }

    /** @return array{string, callable} */
    private function call(): array
    {
        [$key, $loose, $ttl, $value] = [self::key(), self::looseKey(), self::ttl(), $this->value(2)];
        [$write, $step] = [self::pick(['apcu_store', 'apcu_add']), self::pick(['apcu_inc', 'apcu_dec'])];
        $keys = array_map(self::looseKey(...), range(0, mt_rand(0, 5)));
        $names = self::text([$key, $loose, $keys, $ttl]);
        $calls = [
            $write => fn () => $write($loose, $value, $ttl),
            "$write again" => fn () => $write($key, $value),
            "$write an int" => fn () => $write($key, mt_rand(0, 2), $ttl),
            "$write nothing" => fn () => $write($loose),
            "$write pairs" => fn () => $write($this->pairs(), $value, $ttl),
            'fetch' => fn () => [apcu_fetch($loose, $success), $success],
            'fetch again' => fn () => apcu_fetch($key),
            'fetch many' => fn () => [self::rekeyed(apcu_fetch(self::readable($keys), $success)), $success],
            'exists' => fn () => apcu_exists($loose),
            'exists many' => fn () => self::rekeyed(apcu_exists($keys)),
            'delete' => fn () => apcu_delete(self::swept(is_object($loose) ? $key : $loose)),
            'delete many' => fn () => apcu_delete(array_map(self::swept(...), $keys)),
            $step => fn () => [$step($key, self::int(), $success, $ttl), $success],
            "$step by one" => fn () => $step($loose),
            'cas' => fn () => apcu_cas($key, mt_rand(0, 2), self::int()),
            'entry' => fn () => apcu_entry($key, $this->callback($value), $ttl),
            'key_info' => fn () => self::described(apcu_key_info(self::swept($key))),
            'iterate' => fn () => self::iterate(),
            'delete matches' => fn () => mt_rand(0, 5) === 0 && self::deleteMatches(),
            'clear' => fn () => mt_rand(0, 20) === 0 && apcu_clear_cache(),
            'cache_info' => fn () => array_intersect_key(apcu_cache_info(true), ['ttl' => 0, 'memory_type' => 0]),
        ];
        $name = array_rand($calls);
        return ["$name $names", $calls[$name]];
    }

    private function value(int $depth): mixed
    {
        [$shared, $stream] = [new stdClass(), stream_context_get_default()];
        $inner = fn (): mixed => $this->value($depth - 1);
        return match (mt_rand(0, $depth > 0 ? 13 : 4)) {
            0 => self::pick([null, true, false, [], '5', '']),
            1, 2 => self::int(),
            3 => self::pick([1.0, -0.0, INF, NAN, 0.1 + 0.2]),
            4 => str_repeat(self::pick(self::KEYS), self::pick([1, 50, 4000])),
            5 => [$inner(), $inner()],
            6 => [self::key() => $inner(), 9 => $inner()],
            7 => (object) ['inner' => $inner(), 'twice' => [$shared, $shared]],
            8 => self::pick([new DateTimeImmutable('2020-02-29 12:00 Europe/Paris'), new ArrayObject([1, $shared])]),
            9 => self::withReferences($inner()),
            10 => new Hooked(content: mt_rand(0, 9)),
            11 => $depth === 2 ? self::pick([new Hooked('__sleep'), new Hooked('__wakeup'), $inner]) : null,
            12 => self::pick([[$stream, 1], (object) ['stream' => $stream], $this->isRecent ? $stream : 0]),
            13 => unserialize('O:4:"Gone":1:{s:1:"a";i:1;}'),
        };
    }

    /** @return array<mixed> */
    private static function withReferences(mixed $value): array
    {
        $array = [&$value, &$value];
        $array['self'] = &$array;
        return mt_rand(0, 1) === 0 ? [&$value, &$value] : $array;
    }

    /**
     * Differs: APCu goes on after a pair that throws, with some of the others. So only the last may throw.
     *
     * @return array<mixed>
     */
    private function pairs(): array
    {
        return [self::key() => $this->value(1), self::key() => $this->value(1)] + ['last' => $this->value(2)];
    }

    /**
     * Differs likewise after a `__wakeup` that throws.
     *
     * @param list<mixed> $keys
     * @return list<mixed>
     */
    private static function readable(array $keys): array
    {
        array_map(apcu_fetch(...), array_filter($keys, is_string(...)));
        return $keys;
    }

    private function callback(mixed $value): callable
    {
        return self::pick([
            static fn (string $key): array => [$key, $value],
            static fn (): mixed => $value,
            static fn (string $key): bool => apcu_store($key, 'stored by the callback'),
            static fn (string $key): array => [apcu_entry($key, static fn (): string => 'inner')],
            static fn (): array => [apcu_entry(self::key(), static fn (): int => 1)],
            static fn (): never => throw new LogicException('thrown by the callback'),
        ]);
    }

    /** @return array<mixed> */
    private static function iterate(): array
    {
        $format = self::pick([APC_ITER_ALL, APC_ITER_KEY, APC_ITER_NONE, mt_rand(0, 2047)]);
        // The order is unspecified, so no value may be read whose hook changes the cache.
        $before = apcu_fetch('calls of __wakeup');
        self::readable([...self::KEYS, 'last', self::longKey()]);
        $hasHooks = apcu_fetch('calls of __wakeup') !== $before;
        $iterator = new APCUIterator(self::search(), $hasHooks ? $format & ~APC_ITER_VALUE : $format, mt_rand(0, 3));
        $rows = array_map(self::described(...), iterator_to_array($iterator));
        ksort($rows, SORT_STRING);
        return [$rows, $iterator->valid(), $iterator->getTotalCount()];
    }

    /** Differs: APCu builds the rows that it deletes, and so runs the hooks of their values. */
    private static function deleteMatches(): bool
    {
        return apcu_delete(new APCUIterator(self::search(), APC_ITER_KEY));
    }

    private static function search(): mixed
    {
        return mt_rand(0, 3) === 0 ? [self::key(), self::key(), self::key(), 5] : self::pick(self::PATTERNS);
    }

    /** @return array{float, float} */
    private static function reads(): array
    {
        $info = apcu_cache_info(true);
        return [$info['num_hits'], $info['num_misses']];
    }

    /** Differs: APCu deletes and describes an entry that has expired, until it has swept it. */
    private static function swept(mixed $key): mixed
    {
        if (is_string($key) && !apcu_exists($key)) {
            apcu_delete($key);
        }
        return $key;
    }

    /**
     * Differs: APCu leaves a key such as "5" a string, by which PHP cannot find it.
     *
     * @param array<mixed> $found
     * @return array<mixed>
     */
    private static function rekeyed(array $found): array
    {
        return array_combine(array_keys($found), array_values($found));
    }

    /**
     * Differs: an entry's hits and size. Its times depend on when the test runs.
     *
     * @param ?array<string, mixed> $row
     * @return ?array<string, mixed>
     */
    private static function described(?array $row): ?array
    {
        foreach (preg_grep('/hits|time|size/', array_keys($row ?? [])) as $field) {
            $row[$field] = get_debug_type($row[$field]);
        }
        return $row;
    }

    private static function key(): string
    {
        return self::pick([...self::KEYS, self::longKey()]);
    }

    private static function longKey(): string
    {
        return str_repeat('long', 4000);
    }

    private static function looseKey(): mixed
    {
        return mt_rand(0, 7) > 0 ? self::key() : self::pick([5, -7, null, true, 1.5, new stdClass()]);
    }

    private static function ttl(): int
    {
        return self::pick([0, 0, 0, 3600, 2_000_000_000, -1, -100]);
    }

    private static function int(): int
    {
        return self::pick([0, 1, 2, -1, PHP_INT_MAX, PHP_INT_MIN]);
    }

    /** @param list<mixed> $choices */
    private static function pick(array $choices): mixed
    {
        return $choices[mt_rand(0, count($choices) - 1)];
    }

    /** Shows types, shared objects and references, and runs no hook that would change the cache. */
    private static function text(mixed $value): string
    {
        ob_start();
        var_dump($value);
        $numbers = [];
        $renumber = static function (array $match) use (&$numbers): string {
            return ')#' . ($numbers[$match[1]] ??= count($numbers));
        };
        $text = preg_replace_callback('/\)#(\d+)/', $renumber, str_replace(self::longKey(), 'long', ob_get_clean()));
        return addcslashes(preg_replace(['/\n */', '/resource\(\d+\)/'], [' ', 'resource'], $text), "\0\x80..\xff");
    }
}
