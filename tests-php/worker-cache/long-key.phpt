--TEST--
A key past 4,096 bytes is never truncated: writes give false and reads miss
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

$longest = str_repeat('k', 4096);
WorkerCache::set($longest, [1]);
foreach (["{$longest}x", $longest . str_repeat('x', 65536)] as $key) {
    Show::fact(strlen($key) . ' bytes, set', WorkerCache::set($key, 2));
    Show::fact('add', WorkerCache::add($key, 2));
    Show::fact('sub', WorkerCache::sub($key, 2));
    Show::fact('get', WorkerCache::get($key));
    Show::fact('hasKey', WorkerCache::hasKey($key, 0));
    WorkerCache::unset($key);
}
Show::fact('the key of 4,096 bytes', WorkerCache::get($longest));
?>
--EXPECT--
4097 bytes, set: false
add: false
sub: false
get: null
hasKey: false
69632 bytes, set: false
add: false
sub: false
get: null
hasKey: false
the key of 4,096 bytes: [1]
