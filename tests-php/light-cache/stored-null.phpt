--TEST--
A stored null is an entry
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('key', null);
Show::values(LightCache::getAll(), LightCache::getExpire('key'), LightCache::add('key', 1), LightCache::increment('key'));
Show::values(LightCache::update('key', null), LightCache::unset('key'));
?>
--EXPECT--
{"key":null} -1 false false
true true
