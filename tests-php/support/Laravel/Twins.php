<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Laravel;

use RuntimeException;
use ZM\Cache\Test\RedisServer;

/** Plays one history on the store `zm` and on Laravel's `redis` store, and throws at the first difference. */
final class Twins
{
    private const PLAY = '$store = Cache::store($_GET["store"]);
        return (new ZM\Cache\Test\Laravel\Calls($store, (int) $_GET["seed"], (bool) $_GET["flushesTags"]))
        ->{$_GET["method"]}(...$_GET["arguments"] ?? []);';

    /** With phpredis 6.1 and later, the redis store of Laravel 10 flushes no tag, and so is no model for that. */
    private const FLUSHES_TAGS = '$tagged = Cache::store("redis")->tags(["probe"]);
        $tagged->put("key", 1, 60);
        $tagged->flush();
        return $tagged->get("key") === null;';

    public int $agreed = 0;
    public int $missed = 0;
    /** @var list<RedisServer> */
    public readonly array $servers;
    /** @var list<Machine> */
    private array $machines = [];
    private int $seed = 0;
    private readonly bool $flushesTags;

    /** @param array<string, mixed> $options Of the store `zm`. The connection `origin` is there for it. */
    public function __construct(array $options, int $machines)
    {
        $this->servers = [$origin, $twin] = [new RedisServer(), new RedisServer()];
        $to = static fn (RedisServer $server, int $database): array
            => ['host' => $server->socket, 'port' => 0, 'database' => $database];
        $connections = ['origin' => $to($origin, 0), 'twin' => $to($twin, 0), 'locks' => $to($twin, 1)];
        $stores = [
            'zm' => $options + ['driver' => 'zm'],
            'redis' => ['driver' => 'redis', 'connection' => 'twin', 'lock_connection' => 'locks'],
        ];
        $config = ['cache' => ['stores' => $stores], 'database' => ['redis' => $connections]];
        while (count($this->machines) < $machines) {
            $this->machines[] = new Machine($config, ['zm_cache.memory' => '4M']);
        }
        $this->flushesTags = $this->machines[0]->run(self::FLUSHES_TAGS);
    }

    /**
     * One request for each store. The machines take turns.
     *
     * @param string $method Of `Calls`.
     * @param bool $mayMiss Whether our `get()` may find nothing where the twin's does.
     * @return list<int> The calls in which it did.
     */
    public function play(string $method, bool $mayMiss = false): array
    {
        $this->seed++;
        $ours = $this->request('zm', $method);
        $misses = [];
        foreach ($this->request('redis', $method) as $place => [$call, $expected]) {
            $answer = $ours[$place][1];
            if ($answer === $expected) {
                $this->agreed++;
            } elseif ($mayMiss && $answer === null && str_starts_with($call, 'get')) {
                $misses[] = $place;
            } else {
                $answers = json_encode(['redis' => $expected, 'zm' => $answer]);
                throw new RuntimeException("seed $this->seed, call $place: $call gave $answers");
            }
        }
        $this->missed += count($misses);
        return $misses;
    }

    /** Each of our entries is the twin's or is gone. The twin then loses those too. */
    public function acceptLosses(): void
    {
        $this->request('redis', 'forget', [$this->play('readAll', mayMiss: true)]);
    }

    public function fillTables(): void
    {
        foreach ($this->machines as $machine) {
            $machine->run('ZM\Cache\Test\Filler::flood();');
        }
    }

    /** @param list<mixed> $arguments */
    private function request(string $store, string $method, array $arguments = []): mixed
    {
        $query = ['store' => $store, 'seed' => $this->seed, 'method' => $method, 'arguments' => $arguments];
        $query['flushesTags'] = (int) $this->flushesTags;
        return $this->machines[$this->seed % count($this->machines)]->run(self::PLAY, $query);
    }
}
