--TEST--
A script that has gone into the background saves by itself, and when it ends
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
$file->write('{"busy": 1}');
$child = new Fork(function () use ($file): void {
    LightCache::init(['persistence_path' => $file->path, 'auto_save_interval' => 1]);
    $parent = getmypid();
    if (pcntl_fork() === 0) {
        Wait::untilGone($parent);
        LightCache::set('daemon', 2, -2);
        Wait::until(fn () => isset($file->flat()['daemon']), 'a save');
        LightCache::init(['auto_save_interval' => 0]);
        LightCache::set('exit', 3, -2);
    }
});
Wait::until(fn () => isset($file->flat()['exit']), "the daemon's last save");
Show::fact('in the file', $file->flat());
LightCache::init(['persistence_path' => '']);
?>
--EXPECT--
in the file: {"busy":1,"daemon":2,"exit":3}
