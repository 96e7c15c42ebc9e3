<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use Redis;

/** A Redis on a loopback port, since clusters and replication cannot use Unix sockets. */
final class RedisNode
{
    public readonly int $port;
    public readonly string $address;

    public function __construct(string ...$options)
    {
        $this->port = Loopback::freePort();
        $this->address = "127.0.0.1:$this->port";
        $process = new Process([
            'redis-server', '--bind', '127.0.0.1', '--port', "$this->port", '--save', '', '--dir', TempDir::create(),
            '--repl-diskless-sync-delay', '0', ...$options,
        ]);
        $process->waitForOutput('Ready to accept connections');
    }

    /** Needs the extensions igbinary and redis, in that order. */
    public function phpredis(): Redis
    {
        $client = new Redis();
        $client->connect('127.0.0.1', $this->port);
        return $client;
    }

    /** A new server that follows this one. */
    public function startReplica(): self
    {
        $replica = new self('--replicaof', '127.0.0.1', "$this->port");
        $client = $replica->phpredis();
        Wait::until(fn (): bool => $client->info('replication')['master_link_status'] === 'up', 'the replica');
        return $replica;
    }
}
