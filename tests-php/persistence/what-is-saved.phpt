--TEST--
Marked keys and entries with a deadline survive a restart, and nothing else does
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
echo $file->run(<<<'PHP'
    LightCache::addPersistence('before');
    LightCache::set('before', 1);
    LightCache::addPersistence('no value');
    LightCache::set('set', 2, -2);
    LightCache::set('set', 3);
    LightCache::add('add', 4, -2);
    LightCache::increment('increment', 5, -2);
    LightCache::set('deadline', 6, 1000);
    LightCache::set('unset', 7, -2);
    LightCache::unset('unset');
    LightCache::set('plain', 8);
    LightCache::set('unmarked', 9, -2);
    Show::values(LightCache::removePersistence('unmarked'), LightCache::get('unmarked'));
    ZM\Store\WorkerCache::set('worker', 10);
    PHP);
Show::values($file->flat(), decoct(fileperms($file->path) & 0777), $file->listing());
echo $file->run('Show::values(LightCache::getAll()); LightCache::set("no value", "now");');
echo $file->run('Show::values(LightCache::get("no value"), ZM\Store\WorkerCache::get("worker"));');
?>
--EXPECT--
true 9
{"add":4,"before":1,"increment":5,"no value":null,"set":3,"unset":null} "600" ["_cache.json"]
{"add":4,"before":1,"deadline":6,"increment":5,"set":3}
"now" null
