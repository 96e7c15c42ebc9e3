<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use ZM\Cache\SimpleCache;

/** What workers on several machines did to one namespace, by the clock of the host that they all run on. */
final class OriginHistory
{
    private const KEYS = 12;
    private const ALL_KEYS = '*';

    /** @var list<array{int, int, int}> When each save began and ended, and when Redis went back to it. */
    private array $losses = [];
    /** @var array<string, list<array{machine: string, key: string, id: string, start: int, end: int}>> By kind. */
    private array $events = ['read' => [], 'begin' => [], 'write' => []];
    /** @var array<string, int> How much of each file has been read. */
    private array $offsets = [];

    public function __construct(private readonly string $folder)
    {
    }

    /** A write is noted before it begins too, since its worker may be killed. */
    public function work(SimpleCache $cache, string $machine, int $seed): void
    {
        $random = new Seeded($seed);
        for ($step = 0; $step < 60; $step++) {
            // The higher keys seldom change, so that a copy which is wrongly kept is not soon replaced.
            [$roll, $key] = [$random->int(0, 999), $random->int(0, self::KEYS - 1)];
            [$name, $id, $start] = ["key$key", "$seed.$step", hrtime(true)];
            if ($roll >= 240 >> intdiv($key, 3)) {
                $value = $roll % 2 ? $cache->get($name) : $cache->getMultiple(['key0', $name])[$name];
                $value === null || $this->note('read', $machine, $name, ((array) $value)[0], $start, hrtime(true));
            } elseif ($roll === 0) {
                $cache->clear() && $this->note('write', $machine, self::ALL_KEYS, $id, $start, hrtime(true));
            } elseif ($roll % 8 === 0) {
                $cache->delete($name) && $this->note('write', $machine, $name, $id, $start, hrtime(true));
            } else {
                $this->note('begin', $machine, $name, $id, $start, PHP_INT_MAX);
                $value = [$id, [$id, str_repeat('x', 2000)], (object) [$id]][$roll % 3];
                $cache->set($name, $value) && $this->note('write', $machine, $name, $id, $start, hrtime(true));
            }
            usleep($random->int(0, 1500));
        }
    }

    public function flush(callable $flush): void
    {
        $start = hrtime(true);
        $flush();
        $this->note('write', 'redis', self::ALL_KEYS, "flush.$start", $start, hrtime(true));
    }

    /** Redis goes back to what `$save` kept, when `$stop` has ended it. */
    public function lose(callable $save, callable $meanwhile, callable $stop): void
    {
        $beforeSave = hrtime(true);
        $save();
        $afterSave = hrtime(true);
        $meanwhile();
        $stop();
        $this->losses[] = [$beforeSave, $afterSave, hrtime(true)];
    }

    /** Of the writes between these moments, any may be lost and any may be kept. */
    public function doubt(int $from, int $until): void
    {
        $this->losses[] = [$from, $until, $until];
    }

    public function hitsSince(int $moment): int
    {
        return count(array_filter($this->events()['read'], static fn (array $read): bool => $read['start'] > $moment));
    }

    /** @return list<string> The reads of values that nobody wrote, or that were replaced or lost too long before. */
    public function faults(float $maxLag): array
    {
        ['read' => $reads, 'begin' => $begun, 'write' => $done] = $this->events();
        $sources = array_column($done, null, 'id') + array_column($begun, null, 'id');
        $kept = array_filter($done, fn (array $write): bool => !$this->mayBeLost($write));
        usort($kept, static fn (array $a, array $b): int => $b['start'] <=> $a['start']);
        $faults = $dues = [];
        foreach ($reads as $read) {
            $source = $sources[$read['id']] ?? null;
            if ($source === null || $source['key'] !== $read['key'] || $source['start'] > $read['end']) {
                $faults[] = 'never written: ' . json_encode($read);
                continue;
            }
            $later = $dues["$read[key] $read[machine]"] ??= self::dues($kept, $read['key'], $read['machine'], $maxLag);
            $limit = $this->goneAt($source, $later, $maxLag);
            if ($read['start'] > $limit) {
                $faults[] = ($read['start'] - $limit) / 1e6 . ' ms too late: ' . json_encode([$read, $source]);
            }
        }
        return $faults;
    }

    /**
     * For each write to a key: its start, and by when the machine must have seen it or one that began later.
     *
     * @param list<array<string, int|string>> $writes The latest first, as is the result.
     * @return list<array{int, float}>
     */
    private static function dues(array $writes, string $key, string $machine, float $maxLag): array
    {
        [$dues, $due] = [[], INF];
        foreach ($writes as $write) {
            if (in_array($write['key'], [$key, self::ALL_KEYS], true)) {
                $due = min($due, $write['end'] + ($write['machine'] === $machine ? 0 : $maxLag * 1e9));
                $dues[] = [$write['start'], $due];
            }
        }
        return $dues;
    }

    /** From when the machine must not see a write's value. A write that did not answer may arrive at any time. */
    private function goneAt(array $source, array $dues, float $maxLag): float
    {
        [$later, $end] = [0, count($dues)];
        while ($later < $end) {
            $middle = intdiv($later + $end, 2);
            [$later, $end] = $dues[$middle][0] > $source['end'] ? [$middle + 1, $end] : [$later, $middle];
        }
        $limit = $dues[$later - 1][1] ?? INF;
        foreach ($this->losses as [, $afterSave, $stopped]) {
            if ($source['start'] > $afterSave && $source['end'] < $stopped) {
                $limit = min($limit, $stopped + $maxLag * 1e9);
            }
        }
        return $limit;
    }

    private function mayBeLost(array $write): bool
    {
        $overlaps = static fn (array $loss): bool => $write['end'] > $loss[0] && $write['start'] < $loss[2];
        return (bool) array_filter($this->losses, $overlaps);
    }

    private function note(string|int ...$event): void
    {
        file_put_contents("$this->folder/events." . getmypid(), implode(' ', $event) . " .\n", FILE_APPEND);
    }

    /** @return array<string, list<array{machine: string, key: string, id: string, start: int, end: int}>> */
    private function events(): array
    {
        foreach (glob("$this->folder/events.*") as $file) {
            // A line that is not whole is still being written, or its worker was killed.
            preg_match_all('/.* \.\n/', file_get_contents($file, offset: $this->offsets[$file] ??= 0), $lines);
            foreach ($lines[0] as $line) {
                [$kind, $machine, $key, $id, $start, $end] = sscanf($line, '%s %s %s %s %d %d');
                $this->events[$kind][] = compact('machine', 'key', 'id', 'start', 'end');
                $this->offsets[$file] += strlen($line);
            }
        }
        return $this->events;
    }
}
