--TEST--
Surplus arguments are ignored as on the framework's class, with strict_types too
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
Show::fact('init', LightCache::init(['persistence_path' => $file->path], 1));
Show::fact('get of an absent key', LightCache::get('k', 'default'));
Show::fact('set', LightCache::set('k', 1, -1, 0));
Show::fact('update', LightCache::update('k', 2, 60));
Show::fact('get', LightCache::get('k', 'default'));
Show::fact('isset', LightCache::isset('k', 0));
Show::fact('getExpire', LightCache::getExpire('k', 0));
Show::fact('getExpireTS', LightCache::getExpireTS('k', 0));
Show::fact('getAll', LightCache::getAll(0));
Show::fact('getMemoryUsage', LightCache::getMemoryUsage(0) > 0);
Show::fact('unset', LightCache::unset('k', new stdClass()));
LightCache::init(['persistence_path' => '']);
?>
--EXPECT--
init: true
get of an absent key: null
set: true
update: true
get: 2
isset: true
getExpire: -1
getExpireTS: -1
getAll: {"k":2}
getMemoryUsage: true
unset: true
