--TEST--
increment() counts from 0, and applies $expire only then
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::values(LightCache::increment('n'), LightCache::increment('n', 10), LightCache::increment('n', -12));
Show::values(LightCache::increment('n', 0, 1000), LightCache::get('n'), LightCache::getExpire('n'));
Show::values(LightCache::increment('window', 5, 1000), LightCache::getExpire('window') > 0);
?>
--EXPECT--
1 11 -1
-1 -1 -1
5 true
