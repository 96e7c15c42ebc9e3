--TEST--
Without a path the methods say what to set, and no thread runs
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::values(LightCache::addPersistence('k'), LightCache::removePersistence('k'), LightCache::savePersistence());
Show::values(LightCache::$last_error, LightCache::set('k', 1, -2), count(glob('/proc/self/task/*')));
?>
--EXPECT--
false false false
"there is no persistence file; set zm_cache.light_cache.persistence_path" true 1
