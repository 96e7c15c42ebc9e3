<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use Redis;

/** A Redis that wants a password, and has a second port with TLS and a certificate of its own making. */
final class RedisWithTls
{
    public const PASSWORD = 'the-secret';

    public readonly RedisNode $node;
    public readonly int $port;
    public readonly string $certificate;

    public function __construct()
    {
        $folder = TempDir::create();
        $this->certificate = "$folder/certificate";
        (new Process([
            'openssl', 'req', '-x509', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes',
            '-subj', '/CN=localhost', '-addext', 'subjectAltName=IP:127.0.0.1',
            '-keyout', "$folder/key", '-out', $this->certificate,
        ]))->wait()->output();
        $this->port = Loopback::freePort();
        $this->node = new RedisNode(...[
            '--tls-port', "$this->port", '--tls-cert-file', $this->certificate, '--tls-key-file', "$folder/key",
            '--tls-auth-clients', 'no', '--requirepass', self::PASSWORD,
        ]);
    }

    /** It has TLS only through its stream context, so its address does not tell. */
    public function phpredis(): Redis
    {
        $client = new Redis();
        $context = ['auth' => self::PASSWORD, 'stream' => ['cafile' => $this->certificate]];
        $client->connect('127.0.0.1', $this->port, 5, null, 0, 5, $context);
        return $client;
    }
}
