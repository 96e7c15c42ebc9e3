--TEST--
An $expire below -2 gives no deadline, and does not make the key persistent
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
echo $file->run(<<<'PHP'
    Show::fact('set', LightCache::set('a', 1, -3));
    Show::fact('add', LightCache::add('b', 2, PHP_INT_MIN));
    Show::fact('increment', LightCache::increment('c', 3, -60));
    $lifetimes = array_map(fn ($key) => LightCache::getExpire($key), ['a', 'b', 'c']);
    Show::fact('entries', LightCache::getAll());
    Show::fact('lifetimes', $lifetimes);
    Show::fact('saved', LightCache::savePersistence());
    PHP);
Show::fact('in the file', $file->flat());
?>
--EXPECT--
set: true
add: true
increment: 3
entries: {"a":1,"b":2,"c":3}
lifetimes: [-1,-1,-1]
saved: true
in the file: []
