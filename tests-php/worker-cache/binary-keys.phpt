--TEST--
Any bytes, up to 4,096, are a key of their own
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

$keys = ['', "\0", "\0\0", 'a', "a\0", "a\0b", "\xff\xfe", str_repeat('k', 4096), str_repeat('k', 4095) . 'z'];
foreach ($keys as $index => $key) {
    WorkerCache::set($key, $index);
}
Show::fact('values', array_map(WorkerCache::get(...), $keys));
?>
--EXPECT--
values: [0,1,2,3,4,5,6,7,8]
