<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use Generator;
use RuntimeException;
use ZM\Cache\Test\Php;

/** Runs the current benchmark again in a CLI process for each side, and lets them take turns. One call a benchmark. */
final class Turns
{
    private const VARIABLE = 'ZM_CACHE_BENCH_TURNS';

    /**
     * @param list<string> $cases Each gets new processes.
     * @param array<string, array<string, mixed>> $settings By side.
     * @param callable(string): Generator<float> $measure Yields a case's figure at the end of each turn.
     * @return array<string, array<string, float>> The medians by case, then by side.
     */
    public static function medians(array $cases, array $settings, callable $measure): array
    {
        if (getenv(self::VARIABLE) !== false) {
            self::serve($measure(getenv(self::VARIABLE)));
        }
        $medians = [];
        foreach ($cases as $case) {
            $medians[$case] = array_map(Report::median(...), self::lead($case, $settings));
        }
        return $medians;
    }

    /**
     * @param array<string, array<string, mixed>> $settings
     * @return array<string, list<float>>
     */
    private static function lead(string $case, array $settings): array
    {
        $processes = $pipes = $figures = [];
        $environment = [self::VARIABLE => $case] + getenv();
        foreach ($settings as $side => $ini) {
            $command = [PHP_BINARY, ...Php::options($ini), get_included_files()[0]];
            $processes[$side] = proc_open($command, [['pipe', 'r'], ['pipe', 'w']], $pipes[$side], null, $environment);
        }
        while ($processes) {
            foreach ($processes as $side => $process) {
                [$input, $output] = $pipes[$side];
                fwrite($input, "\n");
                $line = (string) fgets($output);
                if (is_numeric($line)) {
                    $figures[$side][] = (float) $line;
                    continue;
                }
                fclose($input);
                $complaint = $line . stream_get_contents($output);
                if (proc_close($process) !== 0 || $complaint !== '') {
                    throw new RuntimeException("$side failed at '$case': $complaint");
                }
                unset($processes[$side]);
            }
        }
        return $figures;
    }

    /** @param Generator<float> $turns */
    private static function serve(Generator $turns): never
    {
        fgets(STDIN) || exit(1);
        foreach ($turns as $figure) {
            echo $figure, "\n";
            fgets(STDIN) || exit(1);
        }
        exit;
    }
}
