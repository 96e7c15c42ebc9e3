<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Origin;

use Closure;
use Redis;
use ZM\Cache\AtomicCache;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\Unit\Offload\OffloadCase;

/** Each test has a Redis and a namespace of its own. */
abstract class OriginCase extends OffloadCase
{
    /** A `maxLag` within which no test ends, and one to wait out. */
    protected const LONG = 3600.0;
    protected const BRIEF = 0.02;

    protected RedisServer $server;
    protected Redis $redis;
    /** How many scripts this process has sent. */
    protected int $trips = 0;
    /** Runs once, when Redis has answered and before the pool sees the reply. */
    protected ?Closure $afterNextReply = null;
    private string $log;

    protected function setUp(): void
    {
        parent::setUp();
        $this->server = new RedisServer();
        $this->redis = $this->server->phpredis();
        touch($this->log = TempDir::create() . '/log');
        ini_set('error_log', $this->log);
    }

    protected function tearDown(): void
    {
        $this->server->stop();
        ini_restore('error_log');
    }

    protected function logged(): string
    {
        return file_get_contents($this->log);
    }

    protected function pool(float $maxLag = self::LONG): AtomicCache
    {
        return new AtomicCache($this->key, origin: $this->origin($maxLag));
    }

    protected function origin(float $maxLag = self::LONG, string $name = ''): RedisOrigin
    {
        $onReply = function (): void {
            $this->trips++;
            [$hook, $this->afterNextReply] = [$this->afterNextReply, null];
            $hook?->__invoke();
        };
        return new RedisOrigin(fn () => new class ($this->server->phpredis(), $onReply) {
            public function __construct(private Redis $client, private Closure $onReply)
            {
            }

            public function eval($script, $keyCount, ...$arguments)
            {
                $reply = $this->client->eval($script, $arguments, $keyCount);
                ($this->onReply)();
                return $reply;
            }
        }, $maxLag, $name);
    }

    /** Runs code on a machine with a table of its own, which has `$origin` and `$cache`. */
    protected function elsewhere(string $code): string
    {
        return Php::run("
            \$redis = new Redis();
            \$redis->connect('{$this->server->socket}');
            \$origin = new ZM\\Cache\\RedisOrigin(\$redis);
            \$cache = new ZM\\Cache\\AtomicCache('$this->key', origin: \$origin);
            $code;", ['extension' => ['igbinary', 'redis']])->output();
    }

    /** A read that starts more than `maxLag` from now. */
    protected function later(string $key): mixed
    {
        usleep((int) (self::BRIEF * 1e6) + 1);
        return $this->pool(self::BRIEF)->get($key);
    }

    protected function tripsOf(callable $work): int
    {
        $before = $this->trips;
        $work();
        return $this->trips - $before;
    }
}
