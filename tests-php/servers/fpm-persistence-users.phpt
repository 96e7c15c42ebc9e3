--TEST--
A root master and www-data workers replace each other's file
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessRoot();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$save = 'echo LightCache::increment("n", 1, -2), LightCache::savePersistence() ? " " : LightCache::$last_error;';
foreach ([['www-data', 'root', 0755], ['root', 'www-data', 0770], ['root', 'root', 01777]] as [$user, $group, $mode]) {
    $file = new PersistenceFile();
    chown($file->folder, $user);
    chgrp($file->folder, $group);
    chmod($file->folder, $mode);
    if ($user === 'www-data') {
        $file->write('{}');
        chmod($file->path, 0600);
    }
    $fpm = new Fpm($file->ini(), user: 'www-data');
    $file->request($fpm, 'LightCache::increment("n", 1, -2);');
    $fpm->reload();
    echo $file->request($fpm, $save), $file->run($save), $file->request($fpm, 'LightCache::savePersistence();' . $save);
    $fpm->stop();
    Show::values(posix_getpwuid(fileowner($file->path))['name'], decoct(fileperms($file->path) & 0777), $file->flat());
}

// A worker cannot make its master write where it could not.
foreach ([0775, 0755] as $mode) {
    $file = new PersistenceFile();
    chgrp($file->folder, 'www-data');
    chmod($file->folder, $mode);
    $fpm = new Fpm(user: 'www-data');
    $file->request($fpm, "LightCache::init(['persistence_path' => '$file->path']); LightCache::set('k', 1, -2);");
    $fpm->stop(SIGTERM);
    Show::values($file->listing(), str_contains($fpm->log(), 'may not write there'));
}
?>
--EXPECT--
2 3 4 "www-data" "600" {"n":4}
2 3 4 "www-data" "600" {"n":4}
2 3 4 "www-data" "600" {"n":4}
["_cache.json"] false
[] true
