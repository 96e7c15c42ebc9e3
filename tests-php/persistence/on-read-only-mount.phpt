--TEST--
A read-only folder or file loads, and only a save with something to write fails
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessMounts();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('{"k": 1}');
foreach (['$folder', '$file'] as $what) {
    echo $file->runMounted("mount --bind -o ro \"$what\" \"$what\"", <<<'PHP'
        Show::values(LightCache::get('k'), LightCache::savePersistence());
        Show::values(LightCache::set('k', 2), LightCache::savePersistence(), LightCache::$last_error);
        LightCache::set('k', 1);
        PHP);
}
echo $file->text();
?>
--EXPECT--
1 true
true false "saving DIR/_cache.json: cannot create a file in its folder: Read-only file system (os error 30)"
1 true
true false "saving DIR/_cache.json: cannot write: Read-only file system (os error 30)"
{"k": 1}
