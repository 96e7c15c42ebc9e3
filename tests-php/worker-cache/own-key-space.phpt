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
Show::fact("LightCache's key in WorkerCache", WorkerCache::get('key'));
WorkerCache::set('key', 'worker');
WorkerCache::set('other', 'worker');
Show::fact("WorkerCache's value", WorkerCache::get('key'));
Show::fact("LightCache's entries", LightCache::getAll());
WorkerCache::unset('key');
Show::fact("LightCache's value after WorkerCache's unset", LightCache::get('key'));
?>
--EXPECT--
LightCache's key in WorkerCache: null
WorkerCache's value: "worker"
LightCache's entries: {"key":"light"}
LightCache's value after WorkerCache's unset: "light"
