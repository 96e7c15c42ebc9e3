--TEST--
add() and sub() give false exactly when the result does not fit
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

$cases = [
    [PHP_INT_MAX, 'add', 1], [PHP_INT_MIN, 'add', -1], [PHP_INT_MIN, 'sub', 1], [0, 'sub', PHP_INT_MIN],
    [-1, 'sub', PHP_INT_MIN], [0, 'add', PHP_INT_MIN],
];
foreach ($cases as [$start, $method, $amount]) {
    WorkerCache::set('n', $start);
    Show::fact("$start $method $amount", WorkerCache::$method('n', $amount));
    Show::fact('value', WorkerCache::get('n'));
}
Show::fact('overflow of an absent key', WorkerCache::sub('absent', PHP_INT_MIN));
Show::fact('its value', WorkerCache::get('absent'));
?>
--EXPECT--
9223372036854775807 add 1: false
value: 9223372036854775807
-9223372036854775808 add -1: false
value: -9223372036854775808
-9223372036854775808 sub 1: false
value: -9223372036854775808
0 sub -9223372036854775808: false
value: 0
-1 sub -9223372036854775808: true
value: 9223372036854775807
0 add -9223372036854775808: true
value: -9223372036854775808
overflow of an absent key: false
its value: null
