--TEST--
Each trip for an entry also uses its tokens, so that allkeys-lru does not take them for idle
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\GroupCache;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$redis = (new RedisServer())->phpredis();
$redis->config('SET', 'maxmemory-policy', 'allkeys-lru');
$cache = new GroupCache('app', new RedisOrigin($redis, maxLag: 3600));
$cache->set('options', 'hot', 1);
$cache->get('options', 'hot');
$tokens = ['zm1:{pool:app}:e:@', 'zm1:{pool:app}:e:@/options'];
$uses = [
    'a hit in the copies' => fn () => $cache->get('options', 'hot'),
    'a fetch' => fn () => $cache->get('options', 'absent'),
    'a set' => fn () => $cache->set('options', 'hot', 2),
    'an add' => fn () => $cache->add('options', 'new', 1),
];
foreach ($uses as $label => $use) {
    foreach ($tokens as $key) {
        $redis->rawCommand('RESTORE', $key, 0, $redis->dump($key), 'REPLACE', 'IDLETIME', 100_000);
    }
    $use();
    Show::fact("idle after $label", array_map(fn (string $key) => $redis->object('idletime', $key) >= 99_000, $tokens));
}
?>
--EXPECT--
idle after a hit in the copies: [true,true]
idle after a fetch: [false,false]
idle after a set: [false,false]
idle after an add: [false,false]
