<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use PHPUnit\Framework\Assert;
use Predis\Client;
use Redis;

final class RedisServer extends SocketServer
{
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

    public function predis(): Client
    {
        require_once 'Predis/autoload.php';
        return new Client(['scheme' => 'unix', 'path' => $this->socket]);
    }

    protected function command(): array
    {
        $folder = dirname($this->socket);
        return ['redis-server', '--port', '0', '--unixsocket', $this->socket, '--save', '', '--dir', $folder];
    }
}
