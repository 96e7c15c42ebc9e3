--TEST--
add() and sub() count from 0
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

Show::fact('add 5', WorkerCache::add('a', 5));
Show::fact('add -2', WorkerCache::add('a', -2));
Show::fact('sum', WorkerCache::get('a'));
Show::fact('sub 5', WorkerCache::sub('b', 5));
Show::fact('sub -2', WorkerCache::sub('b', -2));
Show::fact('difference', WorkerCache::get('b'));
?>
--EXPECT--
add 5: true
add -2: true
sum: 3
sub 5: true
sub -2: true
difference: -3
