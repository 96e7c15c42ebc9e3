<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use ZM\Cache\SimpleCache;
use ZM\Store\LightCache;
use ZM\Store\WorkerCache;

/** Plain values made from a seed: lists, maps, holes, odd keys, and parts that occur twice. */
final class RandomValues
{
    /** @var list<mixed> */
    private array $made = [];

    public static function checkRoundTrips(int $seed): bool
    {
        mt_srand($seed);
        $value = (new self())->value(4);
        $cache = new SimpleCache();
        $key = "random$seed";
        $written = LightCache::set($key, $value) && WorkerCache::set($key, $value) && $cache->set($key, $value);
        $copies = [];
        foreach ([LightCache::get(...), WorkerCache::get(...), $cache->get(...)] as $get) {
            array_push($copies, ...array_values(Hot::coldAndHot($get, $key)));
        }
        LightCache::unset($key);
        WorkerCache::unset($key);
        // Or a long run would fill the table, and eviction would cause misses.
        $cache->delete($key);
        $differs = fn (mixed $copy): bool => !Samples::same($value, $copy)
            || !Samples::same(self::changed($value), self::changed($copy));
        return $written && array_filter($copies, $differs) === [];
    }

    /** Makes the engine copy, grow and rehash each array. */
    private static function changed(mixed $value): mixed
    {
        if (!is_array($value)) {
            return is_string($value) ? "$value!" : $value;
        }
        foreach ($value as $key => $element) {
            $value[$key] = self::changed($element);
        }
        unset($value[array_key_first($value) ?? 0]);
        return $value + range(0, 9) + ['added' => true];
    }

    private function value(int $depth): mixed
    {
        return $this->made[] = match (mt_rand($depth === 4 ? 3 : 0, $depth > 0 ? 9 : 4)) {
            0 => [null, true, false][mt_rand(0, 2)],
            1 => $this->int(),
            2 => [0.0, -0.0, INF, NAN, 1.0, mt_rand() / 7][mt_rand(0, 5)],
            3 => $this->string(),
            4 => $this->made === [] ? [] : $this->made[array_rand($this->made)],
            default => $this->array($depth),
        };
    }

    /** @return array<mixed> */
    private function array(int $depth): array
    {
        $array = [];
        $isList = mt_rand(0, 1) === 0;
        for ($left = mt_rand(0, mt_rand(0, 12) === 0 ? 40 : 5); $left > 0; $left--) {
            $key = $isList ? count($array) : (mt_rand(0, 2) === 0 ? $this->int() : $this->string());
            $array[$key] = $this->value($depth - 1);
        }
        while ($array !== [] && mt_rand(0, 3) === 0) {
            unset($array[array_rand($array)]);
        }
        return $array;
    }

    private function int(): int
    {
        return [0, PHP_INT_MIN, PHP_INT_MAX, mt_rand(-9, 9), mt_rand() << 20][mt_rand(0, 4)];
    }

    private function string(): string
    {
        // "Ez" and "FY" have the same hash.
        $parts = ['Ez', 'FY', "\0", "\xff", '7', '-', 'é'];
        $length = [0, 1, 2, 3, 4, 5, 9, 17, 128, 200][mt_rand(0, 9)];
        return implode(array_map(fn () => $parts[mt_rand(0, $length < 6 ? 6 : 1)], array_fill(0, $length, 0)));
    }
}
