<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

/** Draws times as groups of bars. Each group has its own linear scale, since cases lie a thousand times apart. */
final class Chart
{
    private const COLOURS = [
        'LightCache' => '#0969da',
        'APCu' => '#57606a',
        'Yac' => '#8c959f',
        'Swoole Table' => '#afb8c1',
    ];
    private const WIDTH = 760;
    private const LEFT = 280;
    private const LONGEST_BAR = 410;
    private const LINE = 16;

    /** @param array<string, array<string, float>> $rows Nanoseconds by case, then by store. */
    public static function svg(string $title, array $rows): string
    {
        $shapes = [self::text(16, 26, $title, 'font-size="15" font-weight="bold"')];
        $y = 56;
        foreach ($rows as $case => $times) {
            $times = array_intersect_key($times, self::COLOURS);
            $shapes[] = self::text(16, $y, $case, 'font-weight="bold"');
            foreach ($times as $store => $time) {
                $length = max(1, (int) round(self::LONGEST_BAR * $time / max($times)));
                $shapes[] = self::text(self::LEFT - 6, $y, $store, 'text-anchor="end"');
                $shapes[] = self::box(self::LEFT, $y - 10, $length, 12, self::COLOURS[$store]);
                $shapes[] = self::text(self::LEFT + $length + 6, $y, Report::cell($time));
                $y += self::LINE;
            }
            $y += self::LINE;
        }
        $frame = 'viewBox="0 0 ' . self::WIDTH . " $y\"";
        return implode("\n", [
            "<svg xmlns=\"http://www.w3.org/2000/svg\" $frame font-family=\"sans-serif\" font-size=\"12\">",
            "<title>$title</title>",
            self::box(0, 0, self::WIDTH, $y, '#ffffff'),
            ...$shapes,
            "</svg>\n",
        ]);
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
