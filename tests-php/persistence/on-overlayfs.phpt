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
    Show::values(flock(fopen(dirname($argv[1]), 'r'), LOCK_EX | LOCK_NB));
    fclose($lock);
    Show::values(Fork::map(4, fn (int $i) => LightCache::set("k$i", $i, -2) && LightCache::savePersistence()));
    Show::values(array_keys(json_decode(file_get_contents($argv[1]), true)));
    PHP);

// Giving the file to the folder's owner copies it up in the middle of a save.
$file = new PersistenceFile('{"old": 1}');
echo $file->runMounted($mounts, <<<'PHP'
    chown(dirname($argv[1]), 65534);
    LightCache::set('old', 2);
    Show::values(LightCache::savePersistence(), json_decode(file_get_contents($argv[1]))->old);
    PHP);
echo $file->text();
?>
--EXPECT--
false
[true,true,true,true]
["k0","k1","k2","k3","old","__zm_cache__"]
true 2
{"old": 1}
