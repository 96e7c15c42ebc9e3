--TEST--
add() and sub() count null as 0
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

foreach (['add', 'sub'] as $method) {
    Show::fact('set to null', WorkerCache::set('n', null));
    Show::fact($method, WorkerCache::$method('n', 3));
    Show::fact('result', WorkerCache::get('n'));
}
?>
--EXPECT--
set to null: true
add: true
result: 3
set to null: true
sub: true
result: -3
