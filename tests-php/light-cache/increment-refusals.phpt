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
    Show::fact('increment of ' . json_encode($value, JSON_PRESERVE_ZERO_FRACTION), LightCache::increment('n', $by));
    Show::fact('value kept', LightCache::get('n') === $value);
    Show::fact('has a reason', LightCache::$last_error !== '');
}
Show::fact('the largest step from the lowest int', LightCache::increment('n', PHP_INT_MAX));
?>
--EXPECT--
increment of "1": false
value kept: true
has a reason: true
increment of 1.0: false
value kept: true
has a reason: true
increment of true: false
value kept: true
has a reason: true
increment of [1]: false
value kept: true
has a reason: true
increment of 9223372036854775807: false
value kept: true
has a reason: true
increment of -9223372036854775808: false
value kept: true
has a reason: true
the largest step from the lowest int: -1
