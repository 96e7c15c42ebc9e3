<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Apcu;

use APCUIterator;
use ZM\Cache\Test\Hot;
use ZM\Store\WorkerCache;

/** The work of a process that is going to be killed, all through `apcu_*`. `Storm::verdict()` reports its faults. */
final class Churn
{
    public static function run(float $seconds): void
    {
        mt_srand(getmypid());
        $key = static fn (): string => 'k' . mt_rand(0, 5000);
        for ($end = microtime(true) + $seconds; microtime(true) < $end;) {
            $hot = 'hot' . mt_rand(0, 3);
            $reads = [self::entry($hot, depth: 2), apcu_fetch($key()), ...apcu_fetch([$key(), $key(), $key()])];
            $reads[] = Hot::read(apcu_fetch(...), $key());
            if (mt_rand(0, 100) === 0) {
                $rows = iterator_to_array(new APCUIterator('/^k1\d$/', APC_ITER_VALUE));
                $reads = [...$reads, ...array_column($rows, 'value')];
                apcu_delete(new APCUIterator('/^k20/'));
            }
            apcu_delete($hot);
            $fault = match (true) {
                !apcu_store($key(), self::value(), mt_rand(0, 2)) => 'write refused',
                apcu_store([$key() => self::value(), $key() => self::value()]) !== [] => 'writes refused',
                apcu_inc('rounds') === false => 'increment refused',
                $reads[0] === false => 'no result from apcu_entry',
                array_filter($reads, self::isTorn(...)) !== [] => 'torn value',
                WorkerCache::get('bystander') !== ['intact'] => 'bystander lost',
                default => null,
            };
            $fault === null || WorkerCache::set('fault', $fault);
        }
    }

    /** Callbacks take other hot keys, in any order, so that workers wait for each other and die holding locks. */
    private static function entry(string $key, int $depth): mixed
    {
        return apcu_entry($key, static function () use ($depth): array|object {
            $depth === 0 ? usleep(mt_rand(0, 100)) : self::entry('hot' . mt_rand(0, 3), $depth - 1);
            return self::value();
        });
    }

    /** @return array<string, mixed>|object */
    private static function value(): array|object
    {
        $body = str_repeat(chr(mt_rand(97, 122)), mt_rand(1, mt_rand(0, 200) === 0 ? 20_000 : 4000));
        $value = ['body' => $body, 'sum' => crc32($body)];
        return mt_rand(0, 3) === 0 ? (object) $value : $value;
    }

    private static function isTorn(mixed $read): bool
    {
        return $read !== false && crc32(((array) $read)['body']) !== ((array) $read)['sum'];
    }
}
