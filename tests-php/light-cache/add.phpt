--TEST--
add() stores only when the key is absent
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::values(LightCache::add('key', 'first', 1000), LightCache::add('key', 'second'));
Show::values(LightCache::get('key'), LightCache::getExpire('key') > 0);
?>
--EXPECT--
true false
"first" true
