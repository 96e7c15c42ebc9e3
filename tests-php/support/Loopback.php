<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

final class Loopback
{
    /** A port of 127.0.0.1 that was free a moment ago, for servers that cannot use a Unix socket. */
    public static function freePort(): int
    {
        $listener = stream_socket_server('tcp://127.0.0.1:0');
        return (int) explode(':', stream_socket_get_name($listener, false))[1];
    }
}
