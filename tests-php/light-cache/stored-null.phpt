--TEST--
A stored null is an entry
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('key', null);
Show::fact('getAll', LightCache::getAll());
Show::fact('getExpire', LightCache::getExpire('key'));
Show::fact('add', LightCache::add('key', 1));
Show::fact('increment', LightCache::increment('key'));
Show::fact('update', LightCache::update('key', null));
Show::fact('unset', LightCache::unset('key'));
?>
--EXPECT--
getAll: {"key":null}
getExpire: -1
add: false
increment: false
update: true
unset: true
