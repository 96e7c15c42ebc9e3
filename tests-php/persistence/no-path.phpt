--TEST--
Without a path the methods say what to set, and no thread runs
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::fact('addPersistence', LightCache::addPersistence('k'));
Show::fact('removePersistence', LightCache::removePersistence('k'));
Show::fact('savePersistence', LightCache::savePersistence());
Show::fact('reason', LightCache::$last_error);
Show::fact('set with -2', LightCache::set('k', 1, -2));
Show::fact('threads', count(glob('/proc/self/task/*')));
?>
--EXPECT--
addPersistence: false
removePersistence: false
savePersistence: false
reason: "there is no persistence file; set zm_cache.light_cache.persistence_path"
set with -2: true
threads: 1
