<?php

declare(strict_types=1);

namespace ZM\Cache\Test\WordPress;

use ZM\Cache\Test\Seeded;

/** Seeded `wp_cache_*` calls. Runs inside WordPress, with its own cache or with the drop-in. */
final class RandomCalls
{
    private const GROUPS = ['', 'default', 'a', 'a', 'a:b', 'everywhere', 'fleeting', 7];
    private const BAD_KEYS = ['', ' ', null, 1.5, false];
    private const STEPS = [1, 5, -3, '2', PHP_INT_MAX];

    private readonly Seeded $seeded;

    private function __construct(int $seed)
    {
        $this->seeded = new Seeded($seed);
    }

    /** @return list<string> Each call with its answer. It ends as a request does, without the non-persistent group. */
    public static function play(int $seed, int $count): array
    {
        wp_cache_add_global_groups('everywhere');
        wp_cache_add_non_persistent_groups(['fleeting']);
        $calls = new self($seed);
        $lines = array_map($calls->next(...), range(1, $count));
        wp_cache_flush_group('fleeting');
        wp_cache_switch_to_blog(1);
        return $lines;
    }

    /**
     * How the drop-in's answers, in a request for each seed, differ from those of WordPress's own cache in one process.
     *
     * @param list<Machine> $machines They take turns.
     */
    public static function compare(Site $site, array $machines, int $requests = 12, int $count = 500): string
    {
        $play = self::class . "::play(\$seed, $count)";
        $code = "for (\$seed = 0; \$seed < $requests; \$seed++) { \$lines[] = $play; } echo json_encode(\$lines);";
        $expected = json_decode($site->machine(dropIn: null)->command($code)->output());
        foreach ($expected as $seed => $lines) {
            $actual = $machines[$seed % count($machines)]->run("\$seed = $seed; return $play;");
            foreach (array_diff_assoc($lines, $actual) as $index => $line) {
                return "seed $seed, call $index\nWordPress: $line\ndrop-in:   $actual[$index]";
            }
        }
        return count(array_merge(...$expected)) . ' answers agree';
    }

    private function next(): string
    {
        $pick = $this->seeded->pick(...);
        $group = $pick(self::GROUPS);
        $expire = $pick([0, 0, 3600, '3600', -1]);
        $kind = $this->seeded->int(0, 199);
        $call = match (true) {
            $kind < 50 => ['get', $this->key(), $group, $pick([false, false, true])],
            $kind < 80 => ['set', $this->key(), $this->value(), $group, $expire],
            $kind < 100 => ['add', $this->key(), $this->value(), $group, $expire],
            $kind < 115 => ['replace', $this->key(), $this->value(), $group, $expire],
            $kind < 130 => ['delete', $this->key(), $group],
            $kind < 160 => [$pick(['incr', 'decr']), $this->key(), $pick(self::STEPS), $group],
            $kind < 175 => ['get_multiple', $this->keys(), $group, $pick([false, true])],
            $kind < 187 => [$pick(['set_multiple', 'add_multiple']), $this->values(), $group, $expire],
            $kind < 191 => ['delete_multiple', $this->keys(), $group],
            $kind < 194 => ['switch_to_blog', $pick([1, 2, '2'])],
            $kind < 197 => ['flush_group', $group],
            $kind < 199 => ['supports', $pick(['get_multiple', 'flush_runtime', 'flush_group', 'anything'])],
            default => ['flush'],
        };
        $line = serialize($call);
        $complaints = did_action('doing_it_wrong_run');
        $name = array_shift($call);
        $found = 'untouched';
        $answer = $name === 'get' ? wp_cache_get(...$call, found: $found) : "wp_cache_$name"(...$call);
        $line .= ' gave ' . serialize([$answer, $found, did_action('doing_it_wrong_run') - $complaints]);
        // The cache must have objects of its own.
        foreach (array_filter([$answer, ...$call], is_object(...)) as $object) {
            $object->changedByCaller = true;
        }
        return addcslashes(preg_replace('/x{100,}/', 'x...', $line), "\0..\37\177..\377");
    }

    private function key(): mixed
    {
        return $this->seeded->int(0, 40) === 0 ? $this->seeded->pick(self::BAD_KEYS) : $this->keys()[0];
    }

    /** @return list<int|string> */
    private function keys(): array
    {
        $long = str_repeat('x', 5000);
        $keys = ['c', 'b:c', 5, '5', '05', "{}()/\\@ \0\xff", "{$long}1", "{$long}2"];
        return [$this->seeded->pick($keys), $this->seeded->pick($keys), $this->seeded->pick($keys)];
    }

    /** @return array<mixed> */
    private function values(): array
    {
        return array_combine($this->keys(), [$this->value(), $this->value(), $this->value()]);
    }

    private function value(): mixed
    {
        $number = $this->seeded->int(-5, 20);
        return $this->seeded->pick([
            false, null, true, '', [], $number, $number, "$number", $number + 0.5, "text $number", 'a:0:{}',
            ['list' => [$number, null]], (object) ['number' => $number], str_repeat('x', 1000) . $number,
        ]);
    }
}
