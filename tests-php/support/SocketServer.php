<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** A server on a Unix socket, started on construction. It does not outlive this process. */
abstract class SocketServer
{
    public readonly string $socket;
    private Process $process;

    final public function __construct()
    {
        $this->socket = TempDir::create() . '/server.sock';
        $this->start();
    }

    /** Starts the server again, empty, after `stop()`. */
    public function start(): void
    {
        $this->process = new Process($this->command());
        $this->process->waitUntil(fn (): bool => (bool) @stream_socket_client("unix://$this->socket"), 'it listened');
    }

    public function pid(): int
    {
        return $this->process->pid;
    }

    public function stop(): void
    {
        $this->process->stop(SIGKILL);
    }

    /** SIGSTOP makes a server that accepts connections and never answers. */
    public function signal(int $signal): void
    {
        $this->process->signal($signal);
    }

    /** @return list<string> */
    abstract protected function command(): array;
}
