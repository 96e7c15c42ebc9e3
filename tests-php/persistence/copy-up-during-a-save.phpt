--TEST--
A save on an overlay outlasts the copy-up that it causes, and leaves the lower layer alone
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

$mounts = <<<'SH'
    mkdir top; mount -t tmpfs none top; mkdir top/upper top/work
    mount -t overlay none -o "lowerdir=$folder,upperdir=top/upper,workdir=top/work,xino=off" "$folder"
    SH;
// Giving the file to the folder's owner copies it up in the middle of a save.
$file = new PersistenceFile('{"old": 1}');
echo $file->runMounted($mounts, <<<'PHP'
    chown(dirname($argv[1]), 65534);
    LightCache::set('old', 2);
    Show::fact('saved', LightCache::savePersistence());
    Show::fact('value in the file', json_decode(file_get_contents($argv[1]))->old);
    PHP);
echo 'the lower layer: ', $file->text();
?>
--EXPECT--
saved: true
value in the file: 2
the lower layer: {"old": 1}
