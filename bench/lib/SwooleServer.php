<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use Closure;
use Swoole\Http\Request;
use Swoole\Http\Response;
use Swoole\Http\Server;
use ZM\Cache\Test\Loopback;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;

/** A Swoole HTTP server on a loopback port, whose every request reads arrays from a cache. */
final class SwooleServer
{
    public const KEYS = 20_000;
    private const READS = 50;
    private const WORKERS = 4;
    private const CONNECTIONS = 32;
    private const SHAPE = Shape::Rows10;

    private readonly int $port;
    private readonly Process $process;

    /**
     * @param array<string, mixed> $ini
     * @param bool $table Whether the cache is a Swoole Table, and not the `apcu_*()` functions.
     */
    public function __construct(array $ini, bool $table = false)
    {
        $this->port = Loopback::freePort();
        $autoload = var_export(__DIR__ . '/autoload.php', true);
        $call = self::class . "::serve($this->port, " . var_export($table, true) . ')';
        $this->process = Php::start("require $autoload; $call;", $ini);
        $ready = fn (): bool => substr_count($this->process->stdout(), "ready\n") === self::WORKERS;
        $this->process->waitUntil($ready, 'its workers started');
    }

    public function requestsASecond(int $seconds): float
    {
        return Wrk::load($this->process, "http://127.0.0.1:$this->port/", self::CONNECTIONS, $seconds)['rate'];
    }

    /** Runs in the server's own process. */
    public static function serve(int $port, bool $table): void
    {
        $fetch = $table ? self::fillTable() : self::fillApcu();
        foreach (range(1, self::KEYS) as $id) {
            self::SHAPE->check($fetch("item.$id"), $id);
        }
        $server = new Server('127.0.0.1', $port, SWOOLE_BASE);
        $server->set(['worker_num' => self::WORKERS]);
        $server->on('workerStart', static function (Server $server, int $worker): void {
            mt_srand($worker);
            echo "ready\n";
        });
        $server->on('request', static function (Request $request, Response $response) use ($fetch): void {
            $right = 0;
            for ($read = 0; $read < self::READS; $read++) {
                $id = Zipf::draw(self::KEYS);
                $right += (int) (($fetch("item.$id")[9]['id'] ?? null) === $id);
            }
            $response->status($right === self::READS ? 200 : 500);
            $response->end("$right\n");
        });
        $server->start();
    }

    /** @return Closure(string): mixed */
    private static function fillApcu(): Closure
    {
        foreach (range(1, self::KEYS) as $id) {
            apcu_store("item.$id", self::SHAPE->make($id));
        }
        return static fn (string $key): mixed => \apcu_fetch($key);
    }

    /** @return Closure(string): mixed */
    private static function fillTable(): Closure
    {
        $table = Store::swooleTable(2 * self::KEYS, strlen(igbinary_serialize(self::SHAPE->make(self::KEYS))));
        foreach (range(1, self::KEYS) as $id) {
            $table->set("item.$id", ['bytes' => igbinary_serialize(self::SHAPE->make($id))]);
        }
        return static fn (string $key): mixed => \igbinary_unserialize($table->get($key, 'bytes'));
    }
}
