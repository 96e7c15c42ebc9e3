<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use RuntimeException;
use ZM\Store\WorkerCache;

/** Lets requests that run at the same time take turns. */
final class Steps
{
    /** Returns when `$count` requests have come to the step. */
    public static function meet(string $step, int $count = 2): void
    {
        WorkerCache::add("step $step", 1);
        for ($deadline = time() + 50; WorkerCache::get("step $step") < $count; usleep(500)) {
            time() < $deadline || throw new RuntimeException("nobody came to the step '$step'");
        }
    }
}
