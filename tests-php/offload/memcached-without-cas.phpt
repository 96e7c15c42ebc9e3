--TEST--
On a Memcached without CAS, a lock is released and each key gives its own result
--EXTENSIONS--
igbinary
msgpack
memcached
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Cache\OffloadCacheMemcached;
use Aol\Offload\Lock\OffloadLockMemcached;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\MemcachedServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$withoutCas = new class () extends MemcachedServer {
    protected function command(): array
    {
        return [...parent::command(), '--disable-cas'];
    }
};
foreach (['as shipped' => new MemcachedServer(), 'without CAS' => $withoutCas] as $label => $server) {
    foreach (['text' => false, 'binary' => true] as $protocol => $isBinary) {
        $client = $server->client();
        $client->setOption(Memcached::OPT_BINARY_PROTOCOL, $isBinary);
        $offload = new OffloadManager(new OffloadCacheMemcached($client), $lock = new OffloadLockMemcached($client), ['namespace' => $protocol]);
        $fetchAll = fn () => array_map(fn (string $user) => $offload->fetchCached($user, 60, fn () => $user)->getData(), ['ann', 'bob', 'cy']);
        $fetchAll();
        $offload->queueCached('rates', 60, fn () => 1);
        $offload->drain();
        $token = $lock->lock("{$protocol}rates:lock", 60);
        Show::fact("$label, $protocol", $fetchAll(), $token !== null, $lock->unlock('0' . substr(strrev($token), -31) . substr($token, 32)), $lock->unlock($token));
    }
}
?>
--EXPECT--
as shipped, text: ["ann","bob","cy"] true false true
as shipped, binary: ["ann","bob","cy"] true false true
without CAS, text: ["ann","bob","cy"] true false true
without CAS, binary: ["ann","bob","cy"] true false true
