--TEST--
WorkerCache and LightCache do not see each other's keys
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('key', 'light');
Show::values(WorkerCache::get('key'));
WorkerCache::set('key', 'worker');
WorkerCache::set('other', 'worker');
Show::values(WorkerCache::get('key'), LightCache::getAll());
WorkerCache::unset('key');
Show::values(LightCache::get('key'));
?>
--EXPECT--
null
"worker" {"key":"light"}
"light"
