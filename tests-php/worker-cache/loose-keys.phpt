--TEST--
Keys are converted as an array's are and surplus arguments ignored, with strict_types too
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

foreach ([null, false, true, 5.0, -7.9] as $i => $key) {
    $same = @array_key_first([$key => 1]);
    Show::fact(var_export($key, true) . ' is the key', $same);
    Show::fact('set', WorkerCache::set($key, $i, 1, 0));
    Show::fact('add', WorkerCache::add($key, 10, 'yes', 0));
    Show::fact('get by that key', WorkerCache::get($same));
    Show::fact('get', WorkerCache::get($key, 'default'));
    Show::fact('unset', WorkerCache::unset($key, null, 0));
    Show::fact('get after unset', WorkerCache::get($same));
}
Show::fact('set under a huge float', WorkerCache::set(1e30, [1]));
Show::fact('hasKey under its text', WorkerCache::hasKey('1.0E+30', 0, 0));
?>
--EXPECT--
NULL is the key: ""
set: true
add: true
get by that key: 10
get: 10
unset: true
get after unset: null
false is the key: 0
set: true
add: true
get by that key: 11
get: 11
unset: true
get after unset: null
true is the key: 1
set: true
add: true
get by that key: 12
get: 12
unset: true
get after unset: null
5.0 is the key: 5
set: true
add: true
get by that key: 13
get: 13
unset: true
get after unset: null
-7.9 is the key: -7
set: true
add: true
get by that key: 14
get: 14
unset: true
get after unset: null
set under a huge float: true
hasKey under its text: true
