--TEST--
A result with a stream or a closure is returned and not cached, on every cache, and the log says why once
--EXTENSIONS--
igbinary
redis
msgpack
memcached
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Cache\OffloadCacheMemcached;
use Aol\Offload\Cache\OffloadCacheMemory;
use Aol\Offload\Cache\OffloadCacheOrigin;
use Aol\Offload\Cache\OffloadCacheRedis;
use Aol\Offload\Cache\OffloadCacheShared;
use Aol\Offload\Cache\OffloadCacheTiered;
use Aol\Offload\Encoders\OffloadEncoderEncryptedAes256Gcm;
use Aol\Offload\Encoders\OffloadEncoderStandard;
use Aol\Offload\OffloadManager;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\MemcachedServer;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

ini_set('error_log', $log = TempDir::create() . '/log');
$redis = (new RedisServer())->phpredis();
$caches = [
    new OffloadCacheShared(), new OffloadCacheMemory(), new OffloadCacheRedis($redis), new OffloadCacheOrigin(new RedisOrigin($redis)),
    new OffloadCacheMemcached((new MemcachedServer())->client()), new OffloadCacheTiered(new OffloadCacheShared(), new OffloadCacheMemory()),
];
$encrypted = new OffloadEncoderEncryptedAes256Gcm(new OffloadEncoderStandard(), 'id', ['id' => random_bytes(32)]);
$results = ['text' => 'body', 'a stream' => fopen('php://temp', 'r'), 'a closure' => fn () => 1];
foreach ($results as $label => $body) {
    $seen = [];
    foreach ($caches as $cache) {
        foreach ([new OffloadEncoderStandard(), $encrypted] as $encoder) {
            $offload = new OffloadManager($cache, null, ['namespace' => uniqid()]);
            $offload->getCache()->setEncoder($encoder);
            $fetch = fn () => $offload->fetchCached('page', 60, fn () => (object) ['body' => $body]);
            $seen[] = json_encode([$fetch()->getData()->body === $body, $fetch()->getData()->body === $body, $fetch()->isFromCache()]);
        }
    }
    echo "$label, returned twice and cached: ", implode(' ', array_unique($seen)), "\n";
}
echo preg_replace('/^\[.*?\] /m', '', file_get_contents($log));
?>
--EXPECT--
text, returned twice and cached: [true,true,true]
a stream, returned twice and cached: [true,true,false]
a closure, returned twice and cached: [true,true,false]
zm_cache: a write to Offload was refused: a resource cannot be stored; store plain data in its place
zm_cache: a write to Offload was refused: serializing the value threw Aol\Offload\Exceptions\OffloadEncoderException; store plain data in its place
zm_cache: a write to Offload was refused: serializing the value threw Exception: Serialization of 'Closure' is not allowed; store plain data in its place
