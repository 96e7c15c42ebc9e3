--TEST--
An $expire of 0 is expired at once, and replaces the old value
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::fact('first set', LightCache::set('key', 'old'));
Show::fact('first value', LightCache::get('key'));
Show::fact('set with 0', LightCache::set('key', 'new', 0));
Show::fact('value', LightCache::get('key'));
Show::fact('seconds left', LightCache::getExpire('key'));
Show::fact('add with 0', LightCache::add('key', 'new', 0));
Show::fact('increment with 0', LightCache::increment('key', 5, 0));
Show::fact('entries', LightCache::getAll());
?>
--EXPECT--
first set: true
first value: "old"
set with 0: true
value: null
seconds left: null
add with 0: true
increment with 0: 5
entries: []
