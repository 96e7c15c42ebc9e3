--TEST--
update() replaces a value and never creates one
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::values(LightCache::update('key', 1), LightCache::get('key'));
LightCache::set('key', 1);
Show::values(LightCache::update('key', ['two']), LightCache::get('key'), LightCache::getExpire('key'));
?>
--EXPECT--
false null
true ["two"] -1
