<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

/** Popularity as on real sites: a few keys get most of the reads. */
final class Zipf
{
    private const SKEW = 0.9;

    /** A number from 1 to `$count`, drawn with `mt_rand()`. */
    public static function draw(int $count): int
    {
        // The inverse of the power law's distribution function turns a uniform number into a rank.
        $uniform = mt_rand() / mt_getrandmax();
        return (int) ((1 + ($count ** (1 - self::SKEW) - 1) * $uniform) ** (1 / (1 - self::SKEW)));
    }
}
