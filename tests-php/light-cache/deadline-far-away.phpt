--TEST--
A huge $expire does not wrap around into the past
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

foreach ([1 << 31, 1 << 32, 1 << 53, PHP_INT_MAX] as $seconds) {
    Show::fact("set for $seconds seconds", LightCache::set('key', 'value', $seconds));
    Show::fact('value', LightCache::get('key'));
    Show::fact('far from expiring', LightCache::getExpire('key') > 1 << 30);
}
?>
--EXPECT--
set for 2147483648 seconds: true
value: "value"
far from expiring: true
set for 4294967296 seconds: true
value: "value"
far from expiring: true
set for 9007199254740992 seconds: true
value: "value"
far from expiring: true
set for 9223372036854775807 seconds: true
value: "value"
far from expiring: true
