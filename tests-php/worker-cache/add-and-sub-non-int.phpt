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
    Show::values(WorkerCache::add('n', 1), WorkerCache::sub('n', 1), WorkerCache::get('n'));
}
?>
--EXPECT--
false false "1"
false false 1.0
false false true
false false [1]
