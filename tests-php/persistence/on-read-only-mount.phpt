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
    echo "read-only $what\n", $file->runMounted("mount --bind -o ro \"$what\" \"$what\"", <<<'PHP'
        Show::fact('loaded', LightCache::get('k'));
        Show::fact('a save with no change', LightCache::savePersistence());
        Show::fact('set', LightCache::set('k', 2));
        Show::fact('a save with a change', LightCache::savePersistence());
        Show::fact('reason', LightCache::$last_error);
        LightCache::set('k', 1);
        PHP);
}
echo 'the file: ', $file->text();
?>
--EXPECT--
read-only $folder
loaded: 1
a save with no change: true
set: true
a save with a change: false
reason: "saving DIR/_cache.json: cannot create a file in its folder: Read-only file system (os error 30)"
read-only $file
loaded: 1
a save with no change: true
set: true
a save with a change: false
reason: "saving DIR/_cache.json: cannot write: Read-only file system (os error 30)"
the file: {"k": 1}
