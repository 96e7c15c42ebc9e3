--TEST--
A busy script saves by itself, from a thread that takes no signals
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
$busy = $file->start('LightCache::set("busy", 1, -2); while (true);', ['auto_save_interval' => 1]);
$busy->waitUntil(fn () => isset($file->flat()['busy']), 'a save');
$threads = array_diff(glob("/proc/$busy->pid/task/*"), ["/proc/$busy->pid/task/$busy->pid"]);
preg_match('/SigBlk:\s+\w{8}(\w{8})/', file_get_contents(reset($threads) . '/status'), $blocked);
$isBlocked = fn (int $signal): bool => (bool) (hexdec($blocked[1]) >> $signal - 1 & 1);
Show::fact('threads besides the main one', count($threads));
Show::fact('SIGTERM, SIGALRM, SIGPROF, SIGCHLD and SIGUSR1 are blocked there', array_map($isBlocked, [SIGTERM, SIGALRM, SIGPROF, SIGCHLD, SIGUSR1]));
$busy->stop(SIGKILL);
?>
--EXPECT--
threads besides the main one: 1
SIGTERM, SIGALRM, SIGPROF, SIGCHLD and SIGUSR1 are blocked there: [true,true,true,true,true]
