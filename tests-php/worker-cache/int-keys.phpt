--TEST--
An int and its decimal string are one key
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

foreach ([5, 0, -7, PHP_INT_MAX, PHP_INT_MIN] as $key) {
    WorkerCache::set($key, 1);
    WorkerCache::add("$key", 1);
    Show::fact("$key as an int", WorkerCache::get($key));
    Show::fact("$key as a string", WorkerCache::get("$key"));
}
Show::fact('strings that only look like one', array_map(WorkerCache::get(...), ['05', '5.0', ' 5', '+5', '-0']));
Show::fact('unset by the string', WorkerCache::unset('5'));
Show::fact('get by the int', WorkerCache::get(5));
?>
--EXPECT--
5 as an int: 2
5 as a string: 2
0 as an int: 2
0 as a string: 2
-7 as an int: 2
-7 as a string: 2
9223372036854775807 as an int: 2
9223372036854775807 as a string: 2
-9223372036854775808 as an int: 2
-9223372036854775808 as a string: 2
strings that only look like one: [null,null,null,null,null]
unset by the string: true
get by the int: null
