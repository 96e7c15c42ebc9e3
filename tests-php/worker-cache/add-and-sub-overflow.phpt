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
    Show::values(WorkerCache::$method('n', $amount), WorkerCache::get('n'));
}
Show::values(WorkerCache::sub('absent', PHP_INT_MIN), WorkerCache::get('absent'));
?>
--EXPECT--
false 9223372036854775807
false -9223372036854775808
false -9223372036854775808
false 0
true 9223372036854775807
true -9223372036854775808
false null
