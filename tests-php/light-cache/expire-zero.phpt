--TEST--
An $expire of 0 is expired at once, and replaces the old value
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::values(LightCache::set('key', 'old'), LightCache::get('key'));
Show::values(LightCache::set('key', 'new', 0), LightCache::get('key'), LightCache::getExpire('key'));
Show::values(LightCache::add('key', 'new', 0), LightCache::increment('key', 5, 0), LightCache::getAll());
?>
--EXPECT--
true "old"
true null null
true 5 []
