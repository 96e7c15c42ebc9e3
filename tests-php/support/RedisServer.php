<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use PHPUnit\Framework\Assert;
use Predis\Client;
use Redis;

final class RedisServer extends SocketServer
{
    /** `REDIS_SERVER` names another, such as Valkey. */
    public static function program(): string
    {
        return getenv('REDIS_SERVER') ?: 'redis-server';
    }

    /** Runs `$work` while the server keeps its entries, and nobody can reach it. */
    public function whileCutOff(callable $work): void
    {
        $admin = $this->phpredis();
        rename($this->socket, "$this->socket.away");
        $admin->rawCommand('CLIENT', 'KILL', 'TYPE', 'normal');
        $work();
        rename("$this->socket.away", $this->socket);
    }

    /** Runs `$work` while the server refuses all that takes memory. */
    public function whileFull(callable $work): void
    {
        $this->phpredis()->config('SET', 'maxmemory', '1');
        $work();
        $this->phpredis()->config('SET', 'maxmemory', '0');
    }

    /** How many scripts `$work` has sent. */
    public function scriptsOf(callable $work): int
    {
        $admin = $this->phpredis();
        $admin->rawCommand('CONFIG', 'RESETSTAT');
        $work();
        return sscanf($admin->info('commandstats')['cmdstat_eval'] ?? 'calls=0', 'calls=%d')[0];
    }

    /** Needs the extensions igbinary and redis, in that order. */
    public function phpredis(): Redis
    {
        if (!extension_loaded('redis') && class_exists(Assert::class, false)) {
            Assert::markTestSkipped('this PHP lacks the redis extension');
        }
        $client = new Redis();
        $client->connect($this->socket);
        return $client;
    }

    /** @param array<string, mixed> $parameters */
    public function predis(array $parameters = []): Client
    {
        require_once 'Predis/autoload.php';
        return new Client(['scheme' => 'unix', 'path' => $this->socket] + $parameters);
    }

    protected function command(): array
    {
        $folder = dirname($this->socket);
        return [self::program(), '--port', '0', '--unixsocket', $this->socket, '--save', '', '--dir', $folder];
    }
}
