--TEST--
A save into a missing folder gives false and a reason, and works once the folder is there
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('{"k": 1}');

echo $file->run(<<<'PHP'
    LightCache::set('k', 3, -2);
    Show::fact('saved', LightCache::savePersistence());
    Show::fact('reason', LightCache::$last_error);
    mkdir(dirname($argv[1]) . '/later');
    Show::fact('saved once the folder is there', LightCache::savePersistence());
    PHP, ['persistence_path' => "$file->folder/later/cache.json"]);
Show::fact('the other file', $file->text());
?>
--EXPECT--
saved: false
reason: "saving DIR/later/cache.json: cannot open its folder: No such file or directory (os error 2)"
saved once the folder is there: true
the other file: "{\"k\": 1}"
