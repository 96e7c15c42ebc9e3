<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use mysqli;

/** Has no accounts: any name and password will do. */
final class MariaDbServer extends SocketServer
{
    public const BINARY = '/usr/sbin/mariadbd';

    /** Needs the extensions mysqlnd and mysqli, in that order. */
    public function mysqli(): mysqli
    {
        return new mysqli('localhost', 'test', '', socket: $this->socket);
    }

    protected function command(): array
    {
        $folder = dirname($this->socket);
        return [
            self::BINARY, '--no-defaults', "--datadir=$folder", "--tmpdir=$folder", "--socket=$this->socket",
            '--skip-networking', '--skip-grant-tables', '--user=' . posix_getpwuid(posix_geteuid())['name'],
            '--character-set-server=utf8mb4', '--innodb-log-file-size=16M', '--innodb-use-native-aio=0',
            '--innodb-flush-log-at-trx-commit=0', '--innodb-file-per-table=0', '--skip-sync-frm',
        ];
    }
}
