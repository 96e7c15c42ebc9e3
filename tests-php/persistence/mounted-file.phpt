--TEST--
A file that is a mount point is saved in place, longer or shorter
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessMounts();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

// As in a container with a read-only root and a single-file volume.
$volume = new PersistenceFile('{"k": "old"}');
$file = new PersistenceFile('');
$mounts = "mount --bind -o ro \$folder \$folder; mount --bind $volume->path \$file";
foreach (['str_repeat("long", 100)', '"short"'] as $value) {
    echo $file->runMounted($mounts, "Show::fact('set', LightCache::set('k', $value)); Show::fact('saved', LightCache::savePersistence());");
    Show::fact('length in the volume', strlen($volume->flat()['k']));
}
?>
--EXPECT--
set: true
saved: true
length in the volume: 400
set: true
saved: true
length in the volume: 5
