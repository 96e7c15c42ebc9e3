<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use RuntimeException;
use ZM\Cache\SimpleCache;
use ZM\Cache\Status;

final class Filler
{
    /** Writes three tables' worth of entries and reads each, so that they push out what was there. */
    public static function flood(): void
    {
        $pool = new SimpleCache('filler');
        ['memory_total' => $size, 'evictions' => $before] = Status::counters();
        for ($left = 3 * $size; $left > 0; $left -= 1000) {
            $pool->set($key = uniqid('', true), str_repeat('x', 1000));
            array_map($pool->get(...), [$key, $key, $key]);
        }
        Status::counters()['evictions'] > $before or throw new RuntimeException('the table is not full');
    }
}
