--TEST--
increment() gives false and a reason on a non-int or an overflow, and keeps the value
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

foreach ([['1', 1], [1.0, 1], [true, 1], [[1], 1], [PHP_INT_MAX, 1], [PHP_INT_MIN, -1]] as [$value, $by]) {
    LightCache::set('n', $value);
    LightCache::$last_error = '';
    Show::values(LightCache::increment('n', $by), LightCache::get('n') === $value, LightCache::$last_error !== '');
}
Show::values(LightCache::increment('n', PHP_INT_MAX));
?>
--EXPECT--
false true true
false true true
false true true
false true true
false true true
false true true
-1
