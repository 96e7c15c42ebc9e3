<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use Redis;

/** A Redis on a loopback port, since clusters and replication cannot use Unix sockets. */
final class RedisNode
{
    public readonly int $port;
    public readonly string $address;
    /** @var list<string> */
    private readonly array $command;
    private Process $process;

    public function __construct(string ...$options)
    {
        $this->port = Loopback::freePort();
        $this->address = "127.0.0.1:$this->port";
        $this->command = [
            RedisServer::program(), '--bind', '127.0.0.1', '--port', "$this->port", '--save', '',
            '--dir', TempDir::create(), '--repl-diskless-sync-delay', '0', ...$options,
        ];
        $this->start();
    }

    /** Starts the server again after `stop()`, with what `SAVE` last wrote. */
    public function start(): void
    {
        $this->process = new Process($this->command);
        $this->process->waitForOutput('Ready to accept connections');
    }

    public function stop(): void
    {
        $this->process->stop(SIGKILL);
    }

    public function signal(int $signal): void
    {
        $this->process->signal($signal);
    }

    /** Needs the extensions igbinary and redis, in that order. */
    public function phpredis(): Redis
    {
        $client = new Redis();
        $client->connect('127.0.0.1', $this->port);
        return $client;
    }

    /** A new server that follows this one until it is promoted or started again. */
    public function startReplica(): self
    {
        $replica = new self();
        $client = $replica->phpredis();
        $client->rawCommand('REPLICAOF', '127.0.0.1', "$this->port");
        Wait::until(fn (): bool => $client->info('replication')['master_link_status'] === 'up', 'the replica');
        return $replica;
    }
}
