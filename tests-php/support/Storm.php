<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Store\LightCache;
use ZM\Store\Lock\SpinLock;
use ZM\Store\WorkerCache;

/** The work of a process that is going to be killed, and the checks around it. */
final class Storm
{
    /** How many kilobyte values the table takes, with the cache giving way. */
    public static function capacity(): int
    {
        WorkerCache::set('bystander', ['intact']);
        array_map(LightCache::unset(...), array_keys(LightCache::getAll()));
        $count = 0;
        while (WorkerCache::set($count, str_repeat('x', 1000))) {
            $count++;
        }
        array_map(WorkerCache::unset(...), range(0, $count));
        return $count;
    }

    public static function churn(float $seconds): void
    {
        mt_srand(getmypid());
        $cache = new SimpleCache();
        $held = [];
        for ($end = microtime(true) + $seconds, $round = 0; microtime(true) < $end; $round++) {
            $body = str_repeat(chr(mt_rand(97, 122)), mt_rand(1, mt_rand(0, 200) === 0 ? 20_000 : 4000));
            $value = [$body, crc32($body)];
            $get = $round % 2 ? $cache->get(...) : LightCache::get(...);
            $key = 'k' . mt_rand(0, $round % 2 ? 5000 : 63);
            $held[$round % 8] = $round % 3 ? $get($key) : Hot::read($get, $key);
            $fault = match (true) {
                !$cache->set('k' . mt_rand(0, 5000), $value) => 'cache write refused',
                !LightCache::set('k' . mt_rand(0, 63), $value, mt_rand(-1, 1)) => LightCache::$last_error,
                !SpinLock::transaction('lock', fn () => WorkerCache::add('rounds', 1)) => 'increment refused',
                array_filter($held, fn ($pair) => $pair && crc32($pair[0]) !== $pair[1]) !== [] => 'torn value',
                WorkerCache::get('bystander') !== ['intact'] => 'bystander lost',
                default => null,
            };
            $fault === null || WorkerCache::set('fault', $fault);
        }
    }

    /** @return array<string, mixed> */
    public static function verdict(): array
    {
        $evicted = Status::get()['evictions'] > 0;
        return ['faults' => WorkerCache::get('fault'), 'evicted' => $evicted, 'broken' => Status::verify()];
    }
}
