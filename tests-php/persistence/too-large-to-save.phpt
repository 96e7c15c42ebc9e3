--TEST--
A value that is too large for the file fails the save, but only after the others are saved
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('{"big": "before"}');
echo $file->run(<<<'PHP'
    // The table holds the inner array once, and the file would hold it each time.
    Show::fact('large value set', LightCache::set('big', array_fill(0, 1100, range(1, 1000))));
    Show::fact('small value set', LightCache::set('small', 1, -2));
    Show::fact('saved', LightCache::savePersistence());
    Show::fact('reason', LightCache::$last_error);
    LightCache::set('big', 'before');
    Show::fact('large value in the file', json_decode(file_get_contents($argv[1]))->big);
    Show::fact('small value in the file', json_decode(file_get_contents($argv[1]))->small);
    PHP, ['zm_cache.memory' => '8M', 'max_strlen' => 0]);
?>
--EXPECT--
large value set: true
small value set: true
saved: false
reason: "saving DIR/_cache.json: all entries were saved except \"big\" (the value is too large; raise zm_cache.memory)"
large value in the file: "before"
small value in the file: 1
