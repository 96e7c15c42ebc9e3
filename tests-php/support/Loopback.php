<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

final class Loopback
{
    /** @var list<resource> */
    private static array $reserved = [];

    /**
     * A port of 127.0.0.1, for servers that cannot use a Unix socket. It stays bound without listening, so the kernel
     * gives it to nobody else, while a server can still take it.
     */
    public static function freePort(): int
    {
        self::$reserved[] = $socket = stream_socket_server('tcp://127.0.0.1:0', flags: STREAM_SERVER_BIND);
        return (int) explode(':', stream_socket_get_name($socket, false))[1];
    }
}
