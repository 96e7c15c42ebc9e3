--TEST--
get() returns the latest value, and null for an absent key
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

Show::fact('absent', WorkerCache::get('key'));
foreach ([1, 'text', ['a' => [1.0]], false, null] as $value) {
    Show::fact('set', WorkerCache::set('key', $value));
    Show::fact('get', WorkerCache::get('key'));
}
?>
--EXPECT--
absent: null
set: true
get: 1
set: true
get: "text"
set: true
get: {"a":[1.0]}
set: true
get: false
set: true
get: null
