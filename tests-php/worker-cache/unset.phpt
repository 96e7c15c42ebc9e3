--TEST--
unset() gives true whether or not the key is there
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

Show::values(WorkerCache::set('key', ['value']), WorkerCache::get('key'));
Show::values(WorkerCache::unset('key'), WorkerCache::get('key'), WorkerCache::unset('key'));
?>
--EXPECT--
true ["value"]
true null true
