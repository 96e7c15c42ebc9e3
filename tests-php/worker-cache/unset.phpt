--TEST--
unset() gives true whether or not the key is there
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

WorkerCache::set('key', ['value']);
Show::values(WorkerCache::unset('key'), WorkerCache::get('key'), WorkerCache::unset('key'));
?>
--EXPECT--
true null true
