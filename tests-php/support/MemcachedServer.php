<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use Memcached;

class MemcachedServer extends SocketServer
{
    /** Needs the extensions igbinary, msgpack and memcached, in that order. */
    public function client(): Memcached
    {
        $client = new Memcached();
        $client->addServer($this->socket, 0);
        return $client;
    }

    protected function command(): array
    {
        return ['memcached', '--unix-socket', $this->socket, '--user', posix_getpwuid(posix_geteuid())['name']];
    }
}
