--TEST--
A huge $expire does not wrap around into the past
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

foreach ([1 << 31, 1 << 32, 1 << 53, PHP_INT_MAX] as $expire) {
    Show::values(LightCache::set('key', 'value', $expire), LightCache::get('key'), LightCache::getExpire('key') > 1 << 30);
}
?>
--EXPECT--
true "value" true
true "value" true
true "value" true
true "value" true
