--TEST--
GroupCache reads format 1 of its entries in Redis, and writes it
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\GroupCache;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\RedisServer;

require __DIR__ . '/../support/autoload.php';

$redis = (new RedisServer())->phpredis();
$redis->mset([
    'zm1:{pool:app}:e:@' => '12',
    'zm1:{pool:app}:e:@/a%3Ab' => '10',
    'zm1:{pool:app}:e:a%3Ab:current' => 'a:2:{i:0;i:6;i:1;s:5:"value";}',
    'zm1:{pool:app}:e:a%3Ab:cleared' => 'a:2:{i:0;i:7;i:1;s:5:"value";}',
]);
$cache = new GroupCache('app', new RedisOrigin($redis));
echo 'read: ', json_encode($cache->getMultiple('a:b', ['current', 'cleared'])), "\n";
$cache->set('a:b', 'new:key', true);
echo 'written: ', $redis->get('zm1:{pool:app}:e:a%3Ab:new:key'), "\n";
?>
--EXPECT--
read: {"current":"value"}
written: a:2:{i:0;i:6;i:1;b:1;}
