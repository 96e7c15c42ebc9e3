--TEST--
getExpireTS() is the time of the write plus $expire, and getExpire() what is left
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$before = time();
LightCache::set('key', 'value', 1000);
[$deadline, $left] = [LightCache::getExpireTS('key'), LightCache::getExpire('key')];
$after = time();
Show::values($deadline >= $before + 1000, $deadline <= $after + 1000);
Show::values($left >= $deadline - $after, $left <= $deadline - $before);

LightCache::set('forever', 'value');
Show::values(LightCache::getExpire('forever'), LightCache::getExpireTS('forever'));
Show::values(LightCache::getExpire('absent'), LightCache::getExpireTS('absent'));
?>
--EXPECT--
true true
true true
-1 -1
null null
