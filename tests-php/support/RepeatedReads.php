<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Store\LightCache;
use ZM\Store\WorkerCache;

/** Many reads and a few writes of the very same key strings, compared with a plain array. */
final class RepeatedReads
{
    /** @return list<string> */
    public static function faults(int $seed): array
    {
        mt_srand($seed);
        [$first, $second, $pool] = [new SimpleCache('first'), new SimpleCache('second'), new CachePool()];
        $stores = [
            [LightCache::get(...), LightCache::set(...), LightCache::unset(...)],
            [WorkerCache::get(...), WorkerCache::set(...), WorkerCache::unset(...)],
            [$first->get(...), $first->set(...), $first->delete(...)],
            [$second->get(...), $second->set(...), $second->delete(...)],
            [fn ($key) => $pool->getItem($key)->get(), (new SimpleCache())->set(...), $pool->deleteItem(...)],
        ];
        $keys = array_map(fn (int $i): string => "key$i", range(0, 39));
        array_map(fn (array $store) => array_map($store[2], $keys), $stores);
        [$model, $faults, $before, $hits, $misses] = [[], [], Status::get(), 0, 0];
        for ($step = 0; $step < 60_000; $step++) {
            [$store, $key] = [mt_rand(0, count($stores) - 1), $keys[mt_rand(0, count($keys) - 1)]];
            [$get, $set, $delete] = $stores[$store];
            $values = [$step, $step / 7.0, $step % 2 === 0, "text$step", str_pad("$step", 300), [$step]];
            $choice = mt_rand(0, 40);
            if (isset($values[$choice])) {
                $set($key, $model[$store][$key] = $values[$choice]);
            } elseif ($choice === count($values)) {
                $delete($key);
                unset($model[$store][$key]);
            }
            $get($key) === ($model[$store][$key] ?? null) || $faults[] = "step $step";
            isset($model[$store][$key]) ? $hits++ : $misses++;
        }
        $after = Status::get();
        $counted = [$after['hits'] - $before['hits'], $after['misses'] - $before['misses']];
        return $counted === [$hits, $misses] ? array_slice($faults, 0, 5) : ['the counts are wrong'];
    }
}
