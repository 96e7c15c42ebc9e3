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
Show::values(LightCache::unset('key'), LightCache::unset('key'), LightCache::get('key'), LightCache::getAll());
?>
--EXPECT--
true false null {"other":1}
