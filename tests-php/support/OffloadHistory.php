<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use Aol\Offload\OffloadManager;
use Aol\Offload\OffloadRun;
use Exception;

/** What workers did with a few prices from a service that is slow and fails. Times are the host's, in seconds. */
final class OffloadHistory
{
    public const FRESH = 0.04;
    public const STALE = 0.3;
    public const TIMEOUT = 0.25;
    public const MAX_LAG = 0.02;
    public const KEYS = ['apple', 'pear', 'plum'];
    /** Servers and the table count in milliseconds, and round up. */
    private const ROUNDING = 0.005;

    public function __construct(private readonly string $folder)
    {
    }

    /** One request. A result is the id of the task or the set that made it. */
    public function work(OffloadManager $offload, int $seed): void
    {
        $random = new Seeded($seed);
        for ($step = 0; $step < 6; $step++) {
            [$key, $id, $roll] = [$random->pick(self::KEYS), "$seed.$step", $random->int(0, 19)];
            $start = microtime(true);
            try {
                if ($roll === 0) {
                    $offload->getCache()->delete([$key]) && $this->note('change', $key, $id, $start);
                } elseif ($roll === 1) {
                    $this->note('begin', $key, $id, $start);
                    $isStored = $offload->getCache()->set($key, $id, self::FRESH, self::STALE);
                    $isStored && $this->note('change', $key, $id, $start);
                    $this->note('done', $key, $id, $start);
                } else {
                    $this->fetch($offload, $key, $id, $random);
                }
            } catch (Exception) {
                // The service has failed and there is no last good result, or Redis is down.
            }
            usleep($random->int(0, 3000));
        }
    }

    /** @return array<string, list<string>> By promise, the events that broke it. */
    public function faults(float $outagesFrom): array
    {
        $events = $this->events();
        [$begun, $done] = [array_column($events['begin'], null, 'id'), array_column($events['done'], null, 'id')];
        $faults = ['wrong' => [], 'too old' => [], 'replaced' => [], 'two at once' => $this->overlaps($events)];
        foreach ($events['hit'] as $hit) {
            $source = $begun[$hit['id']] ?? null;
            if ($source === null || $source['key'] !== $hit['key']) {
                $faults['wrong'][] = json_encode($hit);
            } elseif ($hit['start'] > ($done[$hit['id']]['end'] ?? INF) + self::FRESH + self::STALE + self::ROUNDING) {
                $faults['too old'][] = json_encode([$hit, $done[$hit['id']]]);
            }
        }
        // A set may be overtaken until it has returned, and a task from when it begins.
        $since = array_column($events['change'], 'end', 'id') + array_column($events['task'], 'end', 'id');
        foreach (self::KEYS as $key) {
            $ofKey = static fn (array $event): bool => $event['key'] === $key;
            $changes = array_filter($events['change'], $ofKey);
            foreach (array_filter($events['hit'], $ofKey) as $hit) {
                $mayBeUnconfirmed = $hit['end'] > $outagesFrom && $hit['after'] === 'failure';
                foreach ($mayBeUnconfirmed ? [] : $changes as $change) {
                    $isDue = $change['end'] + self::MAX_LAG + self::ROUNDING < $hit['start'];
                    if ($isDue && $change['start'] > ($since[$hit['id']] ?? INF)) {
                        $faults['replaced'][] = json_encode([$hit, $change]);
                        break;
                    }
                }
            }
        }
        return $faults;
    }

    /** @return list<int> How many hits, queued refreshes and fallbacks there have been. */
    public function counts(): array
    {
        $events = $this->events();
        $fallbacks = array_filter($events['hit'], static fn (array $hit): bool => $hit['after'] === 'failure');
        return array_map(count(...), [$events['hit'], $events['queued'], $fallbacks]);
    }

    private function fetch(OffloadManager $offload, string $key, string $id, Seeded $random): void
    {
        [$start, $hasFailed, $drainedAt] = [microtime(true), false, null];
        $task = function (OffloadRun $run) use ($key, $id, $random, &$hasFailed, &$drainedAt): string {
            $this->note('begin', $key, $id, microtime(true));
            $this->note('task', $key, $id, $began = microtime(true));
            usleep($random->pick([1000, 5000, 20_000, 60_000]));
            $drainedAt === null || $this->note('queued', $key, $id, $began, (string) $drainedAt);
            $hasFailed = $random->int(0, 4) === 0;
            if ($hasFailed) {
                $random->int(0, 1) === 0 ? $run->setBad() : throw new Exception('the service has failed');
            }
            return $hasFailed ? 'bad' : $id;
        };
        $options = ['background' => $random->int(0, 3) > 0, 'force' => $random->int(0, 15) === 0];
        $result = $offload->fetchCached($key, self::FRESH, $task, $options);
        if ($result->isFromCache()) {
            $this->note('hit', $key, $result->getData(), $start, $hasFailed ? 'failure' : 'nothing');
        }
        $drainedAt = microtime(true);
        $offload->drain();
        $this->note('done', $key, $id, $start);
    }

    /** A queued task's lock was taken after its drain began, and so lasts until at least the timeout after that. */
    private function overlaps(array $events): array
    {
        $overlaps = [];
        foreach (self::KEYS as $key) {
            $tasks = array_filter($events['queued'], static fn (array $task): bool => $task['key'] === $key);
            usort($tasks, static fn (array $a, array $b): int => $a['start'] <=> $b['start']);
            foreach (array_slice($tasks, 1) as $place => $task) {
                [$earlier, $lockEnd] = [$tasks[$place], $tasks[$place]['after'] + self::TIMEOUT - self::ROUNDING];
                $isWithinOwn = $task['start'] < $task['after'] + self::TIMEOUT;
                if ($isWithinOwn && $task['start'] < min($earlier['end'], $lockEnd)) {
                    $overlaps[] = json_encode([$earlier, $task]);
                }
            }
        }
        return $overlaps;
    }

    private function note(string $kind, string $key, string $id, float $start, string $after = '-'): void
    {
        $line = sprintf("%s %s %s %.6f %.6f %s .\n", $kind, $key, $id, $start, microtime(true), $after);
        file_put_contents("$this->folder/events." . getmypid(), $line, FILE_APPEND);
    }

    /** @return array<string, list<array{key: string, id: string, start: float, end: float, after: string}>> */
    private function events(): array
    {
        $events = array_fill_keys(['begin', 'task', 'queued', 'done', 'change', 'hit'], []);
        foreach (glob("$this->folder/events.*") as $file) {
            foreach (preg_grep('/ \.$/', file($file)) as $line) {
                [$kind, $key, $id, $start, $end, $after] = sscanf($line, '%s %s %s %f %f %s');
                $events[$kind][] = compact('key', 'id', 'start', 'end', 'after');
            }
        }
        return $events;
    }
}
