<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** Gives a test a short form for `make test` and a long one for `make stress`, which runs each phpt that uses this. */
final class Stress
{
    public static function size(int $short, int $long): int
    {
        return getenv('ZM_CACHE_STRESS') ? $long : $short;
    }
}
