<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

/** One row's result: zm_cache against whichever of APCu's three serializers does best in it. */
final class Score
{
    /** Names the file in which a run collects its scores for the chart. */
    public const VARIABLE = 'ZM_CACHE_BENCH_SCORES';

    /** @param float $ratio Above 1 where zm_cache is ahead. */
    private function __construct(public readonly float $ours, public readonly float $apcu, public readonly float $ratio)
    {
    }

    /**
     * Adds the ratio to each row, and keeps the scores for the chart.
     *
     * @param array<string, array<string, float>> $rows Figures by row, then by side.
     * @return array<string, array<string, float|string>>
     */
    public static function rows(array $rows, bool $moreIsBetter = false): array
    {
        foreach ($rows as $title => $figures) {
            $ours = $figures[Side::Ours->value];
            $peers = array_map(
                fn (Side $side): float => $figures[$side->value],
                [Side::Shipped, Side::Igbinary, Side::Unserialized],
            );
            $apcu = $moreIsBetter ? max($peers) : min($peers);
            $score = new self($ours, $apcu, $moreIsBetter ? $ours / $apcu : $apcu / $ours);
            $score->keep(basename(get_included_files()[0], '.php'), $title);
            $rows[$title]["vs APCu's best"] = Report::ratio($score->ratio);
        }
        return $rows;
    }

    /** @return array<string, array<string, self>> By benchmark, then by row. */
    public static function kept(string $file): array
    {
        $scores = [];
        foreach (file($file) as $line) {
            [$benchmark, $title, $figures] = json_decode($line, true);
            $scores[$benchmark][$title] = new self(...$figures);
        }
        return $scores;
    }

    private function keep(string $benchmark, string $title): void
    {
        if (getenv(self::VARIABLE) !== false) {
            file_put_contents(getenv(self::VARIABLE), json_encode([$benchmark, $title, $this]) . "\n", FILE_APPEND);
        }
    }
}
