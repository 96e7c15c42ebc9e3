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
Show::fact('deadline is not early', $deadline >= $before + 1000);
Show::fact('deadline is not late', $deadline <= $after + 1000);
Show::fact('enough is left', $left >= $deadline - $after);
Show::fact('not too much is left', $left <= $deadline - $before);

LightCache::set('forever', 'value');
Show::fact('getExpire without a deadline', LightCache::getExpire('forever'));
Show::fact('getExpireTS without a deadline', LightCache::getExpireTS('forever'));
Show::fact('getExpire of an absent key', LightCache::getExpire('absent'));
Show::fact('getExpireTS of an absent key', LightCache::getExpireTS('absent'));
?>
--EXPECT--
deadline is not early: true
deadline is not late: true
enough is left: true
not too much is left: true
getExpire without a deadline: -1
getExpireTS without a deadline: -1
getExpire of an absent key: null
getExpireTS of an absent key: null
