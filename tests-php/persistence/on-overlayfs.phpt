--TEST--
A file in the lower layer of an overlay is loaded and saved, and its lock holds across the copy-up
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
$file = new PersistenceFile('{"old": 1}');
echo $file->runMounted($mounts, <<<'PHP'
    $lock = fopen(dirname($argv[1]), 'r');
    flock($lock, LOCK_EX);
    touch(dirname($argv[1]) . '/copies the folder up');
    Show::fact('a second lock after the copy-up', flock(fopen(dirname($argv[1]), 'r'), LOCK_EX | LOCK_NB));
    fclose($lock);
    Show::fact('saves of four children', Fork::map(4, fn (int $i) => LightCache::set("k$i", $i, -2) && LightCache::savePersistence()));
    Show::fact('keys in the file', array_keys(json_decode(file_get_contents($argv[1]), true)));
    PHP);
?>
--EXPECT--
a second lock after the copy-up: false
saves of four children: [true,true,true,true]
keys in the file: ["k0","k1","k2","k3","old","__zm_cache__"]
