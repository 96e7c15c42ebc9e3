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
    Show::values(LightCache::set('a', 1, -3), LightCache::add('b', 2, PHP_INT_MIN), LightCache::increment('c', 3, -60));
    $lifetimes = array_map(fn ($key) => LightCache::getExpire($key), ['a', 'b', 'c']);
    Show::values(LightCache::getAll(), $lifetimes, LightCache::savePersistence());
    PHP);
Show::values($file->flat());
?>
--EXPECT--
true true 3
{"a":1,"b":2,"c":3} [-1,-1,-1] true
[]
