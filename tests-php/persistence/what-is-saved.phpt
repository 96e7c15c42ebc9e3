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
    Show::fact('removePersistence', LightCache::removePersistence('unmarked'));
    Show::fact('the value stays', LightCache::get('unmarked'));
    ZM\Store\WorkerCache::set('worker', 10);
    PHP);
Show::fact('marked keys in the file', $file->flat());
Show::fact('mode', decoct(fileperms($file->path) & 0777));
Show::fact('the folder', $file->listing());
echo $file->run('Show::fact("entries after a restart", LightCache::getAll()); LightCache::set("no value", "now");');
echo $file->run(<<<'PHP'
    Show::fact('a marked key that got a value', LightCache::get("no value"));
    Show::fact("WorkerCache's key", ZM\Store\WorkerCache::get("worker"));
    PHP);
?>
--EXPECT--
removePersistence: true
the value stays: 9
marked keys in the file: {"add":4,"before":1,"increment":5,"no value":null,"set":3,"unset":null}
mode: "600"
the folder: ["_cache.json"]
entries after a restart: {"add":4,"before":1,"deadline":6,"increment":5,"set":3}
a marked key that got a value: "now"
WorkerCache's key: null
