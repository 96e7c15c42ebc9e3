<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Php;

/** Measures with other settings, or on empty stores, by running the current benchmark again. One call a benchmark. */
final class Isolated
{
    private const VARIABLE = 'ZM_CACHE_BENCH_CASE';

    /**
     * Calls `$measure($case)` in a new PHP for each case in turn, and returns the results by case.
     *
     * @param array<int|string, array<string, mixed>> $settings By case.
     * @return array<int|string, mixed>
     */
    public static function map(array $settings, callable $measure): array
    {
        if (getenv(self::VARIABLE) !== false) {
            echo serialize($measure(unserialize(getenv(self::VARIABLE))));
            exit;
        }
        $results = [];
        foreach ($settings as $case => $ini) {
            putenv(self::VARIABLE . '=' . serialize($case));
            $output = Php::startFile(get_included_files()[0], $ini)->wait(300)->output();
            $results[$case] = @unserialize($output) ?: throw new \RuntimeException("$case printed: $output");
        }
        return $results;
    }
}
