--TEST--
unset() removes one key, and gives false when it is absent
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('key', ['value'], 1000);
LightCache::set('other', 1);
LightCache::get('key');
Show::fact('unset', LightCache::unset('key'));
Show::fact('unset again', LightCache::unset('key'));
Show::fact('value', LightCache::get('key'));
Show::fact('entries', LightCache::getAll());
?>
--EXPECT--
unset: true
unset again: false
value: null
entries: {"other":1}
