--TEST--
A delete, a set and a later task win over a task that began before them, on the shared cache and on an origin
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Cache\OffloadCacheOrigin;
use Aol\Offload\Cache\OffloadCacheRedis;
use Aol\Offload\Cache\OffloadCacheShared;
use Aol\Offload\Deferred\OffloadDeferred;
use Aol\Offload\Encoders\OffloadEncoderEncryptedAes256Gcm;
use Aol\Offload\Encoders\OffloadEncoderStandard;
use Aol\Offload\OffloadManager;
use Aol\Offload\OffloadResult;
use Aol\Offload\OffloadRun;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$redis = (new RedisServer())->phpredis();
$caches = [
    'shared' => fn () => new OffloadCacheShared(),
    'origin' => fn () => new OffloadCacheOrigin(new RedisOrigin($redis, maxLag: 0, name: uniqid())),
    'Redis, which cannot' => fn () => new OffloadCacheRedis($redis),
];
$encrypted = new OffloadEncoderEncryptedAes256Gcm(new OffloadEncoderStandard(), 'id', ['id' => random_bytes(32)]);
foreach ($caches as $label => $make) {
    foreach (['' => new OffloadEncoderStandard(), ', encrypted' => $encrypted] as $form => $encoder) {
        [$slow, $other] = array_map(fn () => new OffloadManager($make(), null, ['ttl_fresh' => 60, 'force' => true, 'namespace' => "$label$form"]), [1, 2]);
        [$slow->getCache()->setEncoder($encoder), $other->getCache()->setEncoder($encoder)];
        $meanwhile = [
            'nothing' => fn () => null,
            'delete' => fn (string $key) => $other->getCache()->delete([$key]),
            'set' => fn (string $key) => $other->getCache()->set($key, 'set', 60, 0),
            'a task' => fn (string $key) => $other->fetch($key, fn () => 'later'),
            'a failed task' => fn (string $key) => $other->fetch($key, fn (OffloadRun $run) => $run->setBad()),
        ];
        $cached = [];
        foreach ($meanwhile as $key => $change) {
            $result = $slow->fetch($key, fn () => new OffloadDeferred(fn () => 'slow'));
            $change($key);
            $result->getData() === 'slow' or print "the caller lost its result\n";
            $cached[] = $other->getCache()->get($key)->getData();
        }
        $begin = fn (string $value) => $slow->fetch('in order', fn () => new OffloadDeferred(fn () => $value));
        array_map(fn (OffloadResult $result) => $result->getData(), [$begin('first'), $begin('second')]);
        Show::fact("$label$form", $cached, $other->getCache()->get('in order')->getData());
    }
}
(new OffloadManager($caches['origin']()))->fetchCached('bad', 60, fn (OffloadRun $run) => $run->setBad());
Show::fact('tickets left in Redis', $redis->keys('*:bad:zm-cache-tickets'), $redis->keys('*order:zm-cache-tickets'));
?>
--EXPECT--
shared: ["slow",null,"set","later","slow"] "second"
shared, encrypted: ["slow",null,"set","later","slow"] "second"
origin: ["slow",null,"set","later","slow"] "second"
origin, encrypted: ["slow",null,"set","later","slow"] "second"
Redis, which cannot: ["slow","slow","slow","slow","slow"] "second"
Redis, which cannot, encrypted: ["slow","slow","slow","slow","slow"] "second"
tickets left in Redis: [] []
