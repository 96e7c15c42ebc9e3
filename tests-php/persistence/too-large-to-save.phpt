--TEST--
A value that is too large for the file fails the save, but only after the others are saved
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('{"big": "before"}');
echo $file->run(<<<'PHP'
    // The table holds the inner array once, and the file would hold it each time.
    Show::values(LightCache::set('big', array_fill(0, 1100, range(1, 1000))), LightCache::set('small', 1, -2));
    Show::values(LightCache::savePersistence(), LightCache::$last_error);
    LightCache::set('big', 'before');
    Show::values(json_decode(file_get_contents($argv[1]))->big, json_decode(file_get_contents($argv[1]))->small);
    PHP, ['zm_cache.memory' => '8M', 'max_strlen' => 0]);
?>
--EXPECT--
true true
false "saving DIR/_cache.json: all entries were saved except \"big\" (the value is too large; raise zm_cache.memory)"
"before" 1
