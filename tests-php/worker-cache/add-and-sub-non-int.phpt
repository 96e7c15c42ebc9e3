--TEST--
add() and sub() give false on a non-int, and keep the value
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

foreach (['1', 1.0, true, [1]] as $value) {
    WorkerCache::set('n', $value);
    Show::fact('add to ' . get_debug_type($value), WorkerCache::add('n', 1));
    Show::fact('sub', WorkerCache::sub('n', 1));
    Show::fact('value', WorkerCache::get('n'));
}
?>
--EXPECT--
add to string: false
sub: false
value: "1"
add to float: false
sub: false
value: 1.0
add to bool: false
sub: false
value: true
add to array: false
sub: false
value: [1]
