--TEST--
set() replaces the deadline, and -1 and -2 clear it
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('key', 1, 1000);
LightCache::set('key', 1, 5000);
Show::values(LightCache::getExpire('key') > 4000);
foreach ([-1, -2] as $expire) {
    LightCache::set('key', 1, 1000);
    Show::values(LightCache::set('key', 2, $expire), LightCache::get('key'), LightCache::getExpire('key'));
}
?>
--EXPECT--
true
true 2 -1
true 2 -1
