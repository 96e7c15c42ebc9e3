<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use ZM\Store\LightCache;
use ZM\Store\WorkerCache;

/** Checks that run for each store, and both where values are copied (CLI) and where they are lent (CGI). */
final class ValueChecks
{
    /** @param class-string<LightCache|WorkerCache> $store */
    public static function roundTrips(string $store): void
    {
        $values = Samples::values();
        foreach ($values as $name => $value) {
            echo $store::set($name, $value) ? '' : "$name was refused\n";
            foreach (Hot::coldAndHot($store::get(...), $name) as $heat => $read) {
                // The second write starts from what the store gave.
                $intact = Samples::same($value, $read)
                    && $store::set('again', [$read]) && Samples::same([$value], $store::get('again'));
                echo $intact ? '' : "$name came back changed when $heat\n";
            }
        }
        echo count($values), " values checked\n";
    }

    /**
     * What a script does to a value it has read must work as on any value, and must never reach the store.
     *
     * @param class-string<LightCache|WorkerCache> $store
     */
    public static function changesStayLocal(string $store): void
    {
        $count = 0;
        $arrays = [fn () => Samples::rows(20), fn () => array_values(Samples::rows(20)), fn () => [5 => [], 2 => [1]]];
        $strings = [fn () => str_repeat('Text ', 4), fn () => str_repeat('Text ', 200)];
        foreach ([[$arrays, self::arrayChanges()], [$strings, self::stringChanges()]] as [$makers, $changes]) {
            foreach ($makers as $make) {
                foreach ($changes as $name => $change) {
                    $store::set('value', $make());
                    foreach (Hot::coldAndHot($store::get(...), 'value') as $heat => $read) {
                        $own = $make();
                        echo $change($read) === $change($own) && $read === $own ? '' : "$name differs when $heat\n";
                    }
                    echo $store::get('value') === $make() ? '' : "$name changed the stored value\n";
                    $count++;
                }
            }
        }
        echo "$count changes checked\n";
    }

    /** @return array<string, callable> */
    private static function arrayChanges(): array
    {
        return [
            'append' => static fn (array &$a) => $a[] = 1,
            'new key' => static fn (array &$a) => $a['new'] = 1,
            'nested write' => static fn (array &$a) => $a[array_key_first($a)]['tags'][] = 'x',
            'union' => static fn (array &$a) => $a += ['new' => 1],
            'sort' => static fn (array &$a) => rsort($a),
            'key sort' => static fn (array &$a) => krsort($a, SORT_STRING),
            'multisort' => static fn (array &$a) => array_multisort($a, SORT_DESC),
            'pop' => static fn (array &$a) => array_pop($a),
            'shift' => static fn (array &$a) => array_shift($a),
            'splice' => static fn (array &$a) => array_splice($a, 1, 1, [7, 8]),
            'pointer' => static fn (array &$a) => [key($a), next($a), end($a), key($a)],
            'walk' => static fn (array &$a) => array_walk_recursive($a, static fn (mixed &$leaf) => $leaf .= '!'),
            'merge' => static fn (array &$a) => [array_merge_recursive($a, $a), array_replace_recursive($a, $a)],
            'count' => static fn (array &$a) => count($a, COUNT_RECURSIVE),
            'print' => static fn (array &$a) => [json_encode($a), serialize($a), var_export($a, true)],
            'query' => static fn (array &$a) => http_build_query($a),
            'ArrayObject' => static function (array &$a): array {
                $object = new \ArrayObject($a);
                $object['new'] = 1;
                return iterator_to_array($object);
            },
            'object cast' => static function (array &$a): array {
                $object = (object) $a;
                $object->new = 1;
                return (array) $object;
            },
            'unset' => static function (array &$a): void {
                unset($a[array_key_last($a)]);
            },
            'foreach by reference' => static function (array &$a): void {
                foreach ($a as &$element) {
                    $element = 1;
                }
            },
        ];
    }

    /** @return array<string, callable> */
    private static function stringChanges(): array
    {
        return [
            'concatenate' => static fn (string &$s) => $s .= 'more',
            'offset write' => static fn (string &$s) => $s[3] = '!',
            'bitwise' => static fn (string &$s) => $s ^= 'mask',
            'case' => static fn (string &$s) => $s = strtolower($s),
            'as a key' => static fn (string &$s) => [$s => 1][substr("-$s", 1)],
            'UTF-8 match' => static fn (string &$s) => preg_match_all('/\w+/u', $s),
            'class lookup' => static fn (string &$s) => class_exists($s),
        ];
    }
}
