<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

/** Prints Markdown tables. */
final class Report
{
    /** @param array<int|string, array<string, float|int|string>> $rows Cells by row title, then by column title. */
    public static function table(string $corner, array $rows): void
    {
        $lines = [[$corner, ...array_keys(reset($rows))]];
        foreach ($rows as $title => $cells) {
            $lines[] = array_map(self::cell(...), [$title, ...array_values($cells)]);
        }
        $columns = array_map(null, ...$lines);
        $widths = array_map(static fn (array $cells): int => max(array_map(strlen(...), $cells)), $columns);
        $rule = array_map(static fn (int $width): string => str_repeat('-', max(1, $width - 1)) . ':', $widths);
        array_splice($lines, 1, 0, [[str_repeat('-', $widths[0]), ...array_slice($rule, 1)]]);
        foreach ($lines as $cells) {
            foreach ($cells as $column => $cell) {
                echo '| ', str_pad($cell, $widths[$column], ' ', $column === 0 ? STR_PAD_RIGHT : STR_PAD_LEFT), ' ';
            }
            echo "|\n";
        }
    }

    /**
     * A table of times by store, with how many times faster LightCache is than APCu and than the fastest peer.
     *
     * @param array<string, array<string, float>> $rows
     */
    public static function comparison(string $corner, array $rows): void
    {
        $isPeer = static fn (string $name): bool => Store::from($name)->isPeer();
        foreach ($rows as $title => $times) {
            $peers = array_filter($times, $isPeer, ARRAY_FILTER_USE_KEY);
            $rows[$title]['vs APCu'] = self::ratio($times['APCu'] / $times['LightCache']);
            if (count($peers) > 1) {
                $rows[$title]['vs fastest peer'] = self::ratio(min($peers) / $times['LightCache']);
            }
        }
        self::table($corner, $rows);
    }

    public static function ratio(float $ratio): string
    {
        return self::cell($ratio) . 'x';
    }

    /**
     * @param list<float|int> $samples
     * @param float $share 0.5 gives the median, 1 the largest.
     */
    public static function quantile(array $samples, float $share): float
    {
        sort($samples);
        return $samples[(int) round($share * (count($samples) - 1))];
    }

    /** @param list<float|int> $samples */
    public static function median(array $samples): float
    {
        return self::quantile($samples, 0.5);
    }

    public static function cell(float|int|string $value): string
    {
        return match (true) {
            is_string($value) => $value,
            is_int($value), abs($value) >= 100 => number_format($value),
            default => number_format($value, abs($value) < 10 ? 2 : 1),
        };
    }
}
