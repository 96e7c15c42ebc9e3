--TEST--
A child forked during an automatic save does not keep its killed parent's lock
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
echo $file->run(<<<'PHP'
    for ($i = 0; $i < 50_000; $i++) {
        LightCache::set("k$i", $i, -2);
    }
    $isLocked = fn () => !flock(fopen(dirname($argv[1]), 'r'), LOCK_SH | LOCK_NB);
    $saver = new Fork(function () use ($isLocked): void {
        LightCache::init(['auto_save_interval' => 1]);
        Wait::until($isLocked, 'a save');
        if (pcntl_fork() === 0) {
            LightCache::init(['auto_save_interval' => 0]);
            LightCache::set('orphan', getmypid());
            sleep(60);
        }
        posix_kill(getmypid(), SIGKILL);
    });
    $saver->wait();
    $orphan = Wait::until(fn () => LightCache::get('orphan'), 'the orphan');
    Show::fact('saved', LightCache::savePersistence());
    Show::fact('the orphan was still alive', posix_kill($orphan, SIGKILL));
    PHP, ['auto_save_interval' => 0]);
?>
--EXPECT--
saved: true
the orphan was still alive: true
