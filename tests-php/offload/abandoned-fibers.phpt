--TEST--
A Fiber that is dropped inside a task frees its lock
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Cache\OffloadCacheMemory;
use Aol\Offload\Lock\OffloadLockMemory;
use Aol\Offload\Lock\OffloadLockShared;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

// Any wait would last an hour.
foreach (['shared' => new OffloadLockShared(), 'memory' => new OffloadLockMemory()] as $kind => $lock) {
    $manager = new OffloadManager(new OffloadCacheMemory(), $lock, ['single_flight' => true, 'background_timeout' => 3600]);
    $isFree = fn (string $name) => $lock->unlock($lock->lock($name, 1));

    $manager->queue('q', fn () => Fiber::suspend());
    $fibers = [new Fiber($manager->drain(...)), new Fiber(fn () => $manager->fetch('f', fn () => Fiber::suspend()))];
    array_map(fn ($fiber) => $fiber->start(), $fibers);
    Show::fact("$kind, free while suspended", [$isFree('q:lock'), $isFree('f:flight')]);
    unset($fibers);
    Show::fact("$kind, free once dropped", [$isFree('q:lock'), $isFree('f:flight')]);
}
?>
--EXPECT--
shared, free while suspended: [false,false]
shared, free once dropped: [true,true]
memory, free while suspended: [false,false]
memory, free once dropped: [true,true]
