--TEST--
get() returns the latest value, and null for an absent key
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

Show::values(WorkerCache::get('key'));
foreach ([1, 'text', ['a' => [1.0]], false, null] as $value) {
    Show::values(WorkerCache::set('key', $value), WorkerCache::get('key'));
}
?>
--EXPECT--
null
true 1
true "text"
true {"a":[1.0]}
true false
true null
