<?php

declare(strict_types=1);

namespace ZM\Cache\Test\WordPress;

use RuntimeException;

/** Plays one history on a site with the drop-in and on a site without, and throws at the first difference. */
final class Twins
{
    private const PLAY = 'return (new ZM\Cache\Test\WordPress\Edits((int) $_GET["seed"]))->{$_GET["method"]}();';

    public int $agreed = 0;
    public int $missed = 0;
    private readonly Machine $plain;
    /** @var list<Machine> */
    private array $machines = [];
    private int $seed = 0;

    /** @param array<string, mixed> $constants Of the site with the drop-in. */
    public function __construct(array $constants, int $machines)
    {
        $this->plain = (new Site(posts: 0))->machine(dropIn: null, workers: 1);
        $site = new Site(posts: 0);
        while (count($this->machines) < $machines) {
            $this->machines[] = $site->machine($constants, ['zm_cache.memory' => '4M']);
        }
    }

    /**
     * One request on each site. The machines take turns.
     *
     * @param string $method Of `Edits`.
     * @param bool $mayMiss Whether a transient, which is only in the cache, may be absent where the twin has it.
     */
    public function play(string $method, bool $mayMiss = false): void
    {
        $query = ['seed' => ++$this->seed, 'method' => $method];
        $ours = $this->machines[$this->seed % count($this->machines)]->run(self::PLAY, $query);
        foreach ($this->plain->run(self::PLAY, $query) as $place => [$call, $expected]) {
            $answer = $ours[$place][1];
            if ($answer === $expected) {
                $this->agreed++;
            } elseif ($mayMiss && $answer === serialize(false) && preg_match('/^get_.*transient/', $call)) {
                $this->missed++;
            } else {
                throw new RuntimeException("seed $this->seed, call $place: $call gave $answer, not $expected");
            }
        }
    }

    /** After something that may have lost transients: none is wrong, and both sites go on without any. */
    public function acceptLosses(): void
    {
        $this->play('transients', mayMiss: true);
        $delete = 'foreach (["lasting", "token", "feed"] as $name) {
            delete_transient($name);
            delete_site_transient($name);
        }';
        array_map(static fn (Machine $machine): mixed => $machine->run($delete), [$this->plain, $this->machines[0]]);
    }

    /** A machine that could not tell Redis of a change does so in its next request. */
    public function visitEachMachine(): void
    {
        array_map(static fn (Machine $machine): mixed => $machine->run(''), $this->machines);
    }

    public function fillTables(): void
    {
        foreach ($this->machines as $machine) {
            $machine->run('ZM\Cache\Test\Filler::flood();');
        }
    }
}
