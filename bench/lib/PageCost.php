<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use Closure;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Wait;

/** The CPU time of whole pages, with set-ups that take turns so that a busy machine slows them alike. */
final class PageCost
{
    /** Each process has its own memory layout, which alone changes its speed by a few percent. */
    public const MASTERS = 3;
    /** Enough for the table to have made images of what each request reads. */
    private const WARM_UP_REQUESTS = 20;
    private const TURNS_A_MASTER = 30;
    /** Short, since a shared machine's speed changes from one second to the next. */
    private const MILLISECONDS_A_TURN = 30;

    /** @var array<string, list<array{pids: list<int>, request: Closure}>> */
    private array $masters = [];

    /** @param list<int> $serverPids The database and the like, which all set-ups use. */
    public function __construct(private readonly array $serverPids)
    {
    }

    /**
     * @param Fpm $fpm It has one worker.
     * @param Closure(string): mixed $request Asks it for the page with that title.
     */
    public function add(string $setUp, Fpm $fpm, Closure $request): void
    {
        $this->masters[$setUp][] = ['pids' => [...$fpm->workerPids(), ...$this->serverPids], 'request' => $request];
    }

    /**
     * Prints the first set-up's milliseconds, and the others' shares of that: each the median of its turns.
     *
     * @param list<string> $pages
     */
    public function report(array $pages): void
    {
        $baseline = array_key_first($this->masters);
        $rows = [];
        foreach ($pages as $page) {
            $times = $this->measure($page);
            $rows["$baseline, ms"][$page] = Report::quantile($times[$baseline], 0.5);
            foreach (array_slice($times, 1) as $setUp => $ours) {
                $shares = array_map(static fn (float $a, float $b): float => $a / $b, $ours, $times[$baseline]);
                $rows[$setUp][$page] = number_format(Report::quantile($shares, 0.5), 2);
            }
        }
        Report::table('CPU time', $rows);
    }

    /** @return array<string, list<float>> Milliseconds a page, by set-up and turn. */
    private function measure(string $page): array
    {
        $all = array_merge(...array_values($this->masters));
        foreach ($all as $master) {
            self::time($master, $page, self::WARM_UP_REQUESTS);
        }
        $requests = (int) ceil(self::MILLISECONDS_A_TURN / self::time($all[0], $page, 3));
        $times = [];
        for ($turn = 0; $turn < self::TURNS_A_MASTER; $turn++) {
            for ($index = 0; $index < self::MASTERS; $index++) {
                foreach ($this->masters as $setUp => $masters) {
                    $times[$setUp][] = self::time($masters[$index], $page, $requests);
                }
            }
        }
        return $times;
    }

    /** @param array{pids: list<int>, request: Closure} $master */
    private static function time(array $master, string $page, int $requests): float
    {
        $before = self::nanosecondsByThread($master['pids']);
        for ($request = 0; $request < $requests; $request++) {
            $master['request']($page);
        }
        $spent = 0;
        foreach (self::nanosecondsByThread($master['pids']) as $thread => $nanoseconds) {
            $spent += $nanoseconds - ($before[$thread] ?? 0);
        }
        return $spent / 1e6 / $requests;
    }

    /**
     * @param list<int> $pids
     * @return array<string, int>
     */
    private static function nanosecondsByThread(array $pids): array
    {
        // A worker cleans up after it has answered, and the kernel brings its figure up to date when it sleeps.
        Wait::until(static fn (): bool => !str_contains(file_get_contents("/proc/$pids[0]/stat"), ') R '), 'a worker');
        $times = [];
        foreach ($pids as $pid) {
            foreach (glob("/proc/$pid/task/*/schedstat") as $file) {
                $times[$file] = (int) @file_get_contents($file);
            }
        }
        return array_filter($times);
    }
}
