<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** Values for tests and benchmarks to store. */
final class Samples
{
    /** @return array<string, array{id: int, path: string, tags: list<string>}> A routing table. */
    public static function rows(int $count, int $firstId = 0): array
    {
        $rows = [];
        foreach (range($firstId, $firstId + $count - 1) as $position => $id) {
            $rows["route_$position"] = ['id' => $id, 'path' => "/items/$id", 'tags' => ['web', 'auth']];
        }
        return $rows;
    }

    /** @return array<mixed> That many arrays, one inside the other. */
    public static function nested(int $levels): array
    {
        for ($value = [1]; --$levels > 0;) {
            $value = [$value];
        }
        return $value;
    }

    /** @return array<string, mixed> Every shape of plain value, by name. Each fits the default `max_strlen`. */
    public static function values(): array
    {
        $holes = range(0, 20);
        unset($holes[0], $holes[7], $holes[20]);
        $thinned = array_flip(array_map(static fn (int $i): string => "key$i", range(0, 40)));
        unset($thinned['key0'], $thinned['key17'], $thinned['key40']);
        $emptied = ['a' => 1];
        unset($emptied['a']);
        $shared = ['x' => [1, 2], 'y' => str_repeat('shared', 60)];
        $values = [
            'null' => null, 'true' => true, 'false' => false,
            'zero' => 0, 'negative' => -1, 'largest int' => PHP_INT_MAX, 'smallest int' => PHP_INT_MIN,
            'whole float' => 1.0, 'negative zero' => -0.0, 'fraction' => 0.1 + 0.2, 'denormal' => 5e-324,
            'infinity' => INF, 'negative infinity' => -INF, 'not a number' => NAN,
            'numeric string' => '123', 'serialized string' => 'b:0;', 'UTF-8' => '炸毛 🐱',
            'every byte' => implode(array_map(chr(...), range(0, 255))),
            'empty array' => [], 'emptied array' => $emptied, 'list' => range(1, 100), 'list with holes' => $holes,
            'map with holes' => $thinned, 'descending keys' => [3 => 'c', 2 => 'b', 0 => 'a'],
            'extreme keys' => [PHP_INT_MIN => 1, -1 => 2, PHP_INT_MAX => 3],
            'odd keys' => ['' => 1, "\0" => 2, "a\0b" => 3, "\xff" => 4, '01' => 5, '1.0' => 6, '-0' => 7, 1 => 8],
            'colliding keys' => ['EzEz' => 1, 'EzFY' => 2, 'FYEz' => 3, 'FYFY' => 4, 0 => 5, 1 << 20 => 6],
            'alike values' => [1, '1', 1.0, true, [1], ['1'], [1.0], [0.0], [-0.0], [null], [[]], ['']],
            'shared parts' => [$shared, $shared, [$shared]], 'rows' => self::rows(100), 'deep' => self::nested(100),
        ];
        // Around each size at which a string may be stored or returned in another way.
        foreach ([0, 1, 2, 7, 8, 9, 23, 24, 255, 256, 257, 4095, 4096, 32767] as $length) {
            $values["$length bytes"] = substr(str_repeat("\0abc\xff", 7000), 0, $length);
        }
        return $values;
    }

    /** As `===`, but it tells 0.0 from -0.0, accepts NAN, and tries each array's hash index too. */
    public static function same(mixed $expected, mixed $actual): bool
    {
        if (!is_array($expected) || !is_array($actual)) {
            return serialize($expected) === serialize($actual);
        }
        foreach ($expected as $key => $element) {
            if (!array_key_exists($key, $actual) || !self::same($element, $actual[$key])) {
                return false;
            }
        }
        return array_keys($expected) === array_keys($actual) && count($expected) === count($actual);
    }
}
