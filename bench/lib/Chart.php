<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

/** Draws how far zm_cache is ahead of APCu, or behind. The scale is logarithmic, as ratios lie a hundred times apart. */
final class Chart
{
    /** By heading, then by label: the benchmark, its row, and the unit. */
    private const ROWS = [
        'A PHP-FPM request' => [
            'reads 200 strings' => ['requests', 'read 200 of 50,000 strings', ' µs'],
            'reads 500 small arrays' => ['requests', 'read 500 arrays of 10 rows', ' µs'],
            'reads 4 arrays of 1,000 rows' => ['requests', 'read 4 arrays of 1,000 rows', ' µs'],
            'reads 30 ORM mappings' => ['requests', 'read 30 ORM mappings', ' µs'],
            'reads only one small object' => ['requests', 'read one small object', ' µs'],
            'writes 10 small arrays' => ['requests', 'write 10 arrays of 10 rows', ' µs'],
            'writes 5 ORM mappings' => ['requests', 'write 5 ORM mappings', ' µs'],
        ],
        'Real data, read for the first time' => [
            'one row' => ['real-data', 'one row: read', ' µs'],
            '20 rows' => ['real-data', '20 rows: read', ' µs'],
            'a block definition' => ['real-data', 'a block definition: read', ' µs'],
        ],
        'A long-lived worker' => [
            'reads one of 500 small arrays' => ['workers', '500 arrays of 10 rows', ' µs'],
            'reads one of 20,000' => ['workers', '20,000 arrays of 10 rows', ' µs'],
            'Swoole, requests a second' => ['swoole', 'requests a second', ''],
        ],
        'Memory' => [
            'a small array takes' => ['memory', '10 rows', ' B'],
            'reads that hit in a full cache' => ['full-cache', '400,000 arrays: reads that hit, %', '%'],
        ],
    ];
    private const TITLE = 'How many times better zm_cache does than APCu';
    private const SUBTITLE = "Against the best of APCu's three serializers in each row. The scale is logarithmic.";
    private const TICKS = [1, 2, 5, 10, 20, 50, 100];
    private const AHEAD = '#0969da';
    private const BEHIND = '#bc4c00';
    private const MUTED = '#57606a';
    private const GRID = '#e1e4e8';
    private const WIDTH = 800;
    private const MARGIN = 16;
    private const OURS_X = 300;
    private const APCU_X = 380;
    private const LEVEL_X = 440;
    private const PIXELS_A_TENFOLD = 135;
    private const TOP = 84;
    private const LINE = 22;

    /** @return list<string> Those that the chart is drawn from. */
    public static function benchmarks(): array
    {
        return array_values(array_unique(array_column(array_merge(...array_values(self::ROWS)), 0)));
    }

    /** @param array<string, array<string, Score>> $scores By benchmark, then by row. A skipped one is left out. */
    public static function svg(array $scores): string
    {
        $rows = [];
        $y = self::TOP;
        foreach (self::ROWS as $heading => $group) {
            $rows[] = self::text(self::MARGIN, $y += self::LINE, $heading, 'font-weight="bold"');
            foreach ($group as $label => [$benchmark, $row, $unit]) {
                if (isset($scores[$benchmark])) {
                    array_push($rows, ...self::row($y += self::LINE, $label, $scores[$benchmark][$row], $unit));
                }
            }
            $y += intdiv(self::LINE, 3);
        }
        $height = $y + self::MARGIN;
        $frame = 'viewBox="0 0 ' . self::WIDTH . " $height\"";
        return implode("\n", [
            "<svg xmlns=\"http://www.w3.org/2000/svg\" $frame font-family=\"sans-serif\" font-size=\"13\">",
            '<title>' . self::TITLE . '</title>',
            self::box(0, 0, self::WIDTH, $height, '#ffffff'),
            self::text(self::MARGIN, 28, self::TITLE, 'font-size="16" font-weight="bold"'),
            self::text(self::MARGIN, 48, self::SUBTITLE, 'fill="' . self::MUTED . '"'),
            ...self::axes($y),
            ...$rows,
            "</svg>\n",
        ]);
    }

    /** @return list<string> */
    private static function axes(int $bottom): array
    {
        $shapes = [
            self::text(self::OURS_X, self::TOP, 'zm_cache', 'text-anchor="end" font-weight="bold"'),
            self::text(self::APCU_X, self::TOP, 'APCu', 'text-anchor="end" font-weight="bold"'),
        ];
        $top = self::TOP + 8;
        foreach (self::TICKS as $ratio) {
            $label = $ratio === 1 ? 'level' : "{$ratio}x";
            $shapes[] = self::text(self::x($ratio), self::TOP, $label, 'text-anchor="middle" font-size="11"');
            $shapes[] = self::box(self::x($ratio), $top, 1, $bottom - $top, $ratio === 1 ? self::MUTED : self::GRID);
        }
        return $shapes;
    }

    /** @return list<string> */
    private static function row(int $y, string $label, Score $score, string $unit): array
    {
        $left = min(self::LEVEL_X, self::x($score->ratio));
        $right = max(self::LEVEL_X, self::x($score->ratio));
        $colour = $score->ratio < 1 ? self::BEHIND : self::AHEAD;
        return [
            self::text(2 * self::MARGIN, $y, $label),
            self::text(self::OURS_X, $y, Report::cell($score->ours) . $unit, 'text-anchor="end"'),
            self::text(self::APCU_X, $y, Report::cell($score->apcu) . $unit, 'text-anchor="end"'),
            self::box($left, $y - 12, max(1, $right - $left), 15, $colour),
            self::text($right + 6, $y, Report::ratio($score->ratio), "font-weight=\"bold\" fill=\"$colour\""),
        ];
    }

    private static function x(float $ratio): int
    {
        return self::LEVEL_X + (int) round(self::PIXELS_A_TENFOLD * log10($ratio));
    }

    private static function text(int $x, int $y, string $text, string $attributes = ''): string
    {
        return rtrim("<text x=\"$x\" y=\"$y\" $attributes") . '>' . htmlspecialchars($text) . '</text>';
    }

    private static function box(int $x, int $y, int $width, int $height, string $colour): string
    {
        return "<rect x=\"$x\" y=\"$y\" width=\"$width\" height=\"$height\" fill=\"$colour\"/>";
    }
}
