<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use Closure;
use ZM\Cache\Test\Fork;

/** One expression over `$key`, `$value` and `$handle`, compiled into a timed loop. */
final class Loop
{
    private readonly Closure $passes;

    public function __construct(string $expression, mixed $handle = null)
    {
        $this->passes = eval(<<<PHP
            return static function (array \$keys, \$value, int \$passes) use (\$handle) {
                \$start = hrtime(true);
                while (\$passes--) {
                    foreach (\$keys as \$key) {
                        \$result = $expression;
                    }
                }
                return hrtime(true) - \$start;
            };
            PHP);
    }

    /**
     * Nanoseconds an operation. With several processes at once, those of the slowest.
     *
     * @param list<string> $keys
     */
    public function time(array $keys, mixed $value, int $passes = 1, int $processes = 1): float
    {
        $run = fn (): int => ($this->passes)($keys, $value, $passes);
        return ($processes === 1 ? $run() : max(Fork::map($processes, $run))) / $passes / count($keys);
    }

    /**
     * Each loop's best time. The loops take turns, so that a slow moment of the machine favours none.
     *
     * @param array<string, self> $loops
     * @param list<string> $keys
     * @return array<string, float>
     */
    public static function race(
        array $loops,
        array $keys,
        mixed $value,
        int $passes,
        int $processes = 1,
        int $turns = 7,
    ): array {
        $best = array_fill_keys(array_keys($loops), INF);
        while ($turns-- > 0) {
            foreach ($loops as $name => $loop) {
                $best[$name] = min($best[$name], $loop->time($keys, $value, $passes, $processes));
            }
        }
        return $best;
    }

    /** @return list<string> */
    public static function keys(int $count, string $prefix = 'user'): array
    {
        return array_map(static fn (int $i): string => "$prefix.profile.$i", range(1, $count));
    }

    /** @return list<string> Built after the shuffle, so that reading the keys themselves misses no CPU cache. */
    public static function shuffledKeys(int $count): array
    {
        $numbers = (new \Random\Randomizer(new \Random\Engine\Mt19937(1)))->shuffleArray(range(1, $count));
        return array_map(static fn (int $i): string => "user.profile.$i", $numbers);
    }
}
