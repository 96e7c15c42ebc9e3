<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use Predis\Client;
use Redis;
use RedisException;

/** One Sentinel on loopback. It takes no server for down until it is told to, since a busy machine would fool it. */
final class RedisSentinel
{
    public const SERVICE = 'cache';

    public readonly int $port;
    private readonly Process $process;
    private readonly Redis $client;

    public function __construct(RedisNode $master)
    {
        $this->port = Loopback::freePort();
        $folder = TempDir::create();
        file_put_contents("$folder/sentinel.conf", implode("\n", [
            'bind 127.0.0.1',
            "port $this->port",
            "dir $folder",
            'sentinel monitor ' . self::SERVICE . " 127.0.0.1 $master->port 1",
            'sentinel down-after-milliseconds ' . self::SERVICE . ' 600000',
        ]));
        $this->process = new Process([RedisServer::program(), "$folder/sentinel.conf", '--sentinel']);
        $this->process->waitUntil(fn (): bool => (bool) @fsockopen('127.0.0.1', $this->port), 'it listened');
        $this->client = new Redis();
        $this->client->connect('127.0.0.1', $this->port);
    }

    public function predis(): Client
    {
        require_once 'Predis/autoload.php';
        return new Client(["tcp://127.0.0.1:$this->port"], ['replication' => 'sentinel', 'service' => self::SERVICE]);
    }

    public function knowsReplicas(int $count): bool
    {
        $isKnown = static fn (array $fields): bool => $fields[array_search('master-link-status', $fields) + 1] === 'ok';
        $replicas = $this->client->rawCommand('SENTINEL', 'REPLICAS', self::SERVICE);
        return count(array_filter($replicas, $isKnown)) === $count;
    }

    /** False until it knows a replica. */
    public function failOver(): bool
    {
        try {
            return (bool) $this->client->rawCommand('SENTINEL', 'FAILOVER', self::SERVICE);
        } catch (RedisException) {
            return false;
        }
    }

    public function takeForDownAfter(int $milliseconds): void
    {
        $this->client->rawCommand('SENTINEL', 'SET', self::SERVICE, 'down-after-milliseconds', $milliseconds);
        // So that a failover which a busy machine has spoilt is soon tried again.
        $this->client->rawCommand('SENTINEL', 'SET', self::SERVICE, 'failover-timeout', 5 * $milliseconds);
    }

    public function hasLogged(string $event): bool
    {
        return str_contains($this->process->stdout(), $event);
    }

    public function masterPort(): int
    {
        return (int) $this->client->rawCommand('SENTINEL', 'get-master-addr-by-name', self::SERVICE)[1];
    }
}
