--TEST--
A script that is busy, or has gone into the background, saves by itself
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
$busy = $file->start('LightCache::set("busy", 1, -2); while (true);', ['auto_save_interval' => 1]);
$busy->waitUntil(fn () => isset($file->flat()['busy']), 'a save');
$threads = array_diff(glob("/proc/$busy->pid/task/*"), ["/proc/$busy->pid/task/$busy->pid"]);
preg_match('/SigBlk:\s+\w{8}(\w{8})/', file_get_contents(reset($threads) . '/status'), $blocked);
$isBlocked = fn (int $signal): bool => (bool) (hexdec($blocked[1]) >> $signal - 1 & 1);
Show::values(count($threads), array_map($isBlocked, [SIGTERM, SIGALRM, SIGPROF, SIGCHLD, SIGUSR1]));
$busy->stop(SIGKILL);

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
Show::values($file->flat());
LightCache::init(['persistence_path' => '']);
?>
--EXPECT--
1 [true,true,true,true,true]
{"busy":1,"daemon":2,"exit":3}
