--TEST--
No caller waits while a Fiber of its own request has a task under way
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

    $fiber = new Fiber(fn () => $manager->fetch('k', fn () => Fiber::suspend())->getData());
    $fiber->start();
    Show::fact("$kind, the Fiber's lock is free", $isFree('k:flight'));
    Show::fact("$kind, the same key", $manager->fetch('k', fn () => 'main')->getData());
    // Whoever holds this one may be waiting for the Fiber.
    $token = $lock->lock('elsewhere:flight', 3600);
    Show::fact("$kind, another key", [$manager->fetch('elsewhere', fn () => 'not held up')->getData(), $lock->unlock($token)]);
    $fiber->resume('fiber');
    Show::fact("$kind, the Fiber ends and frees its lock", [$fiber->getReturn(), $isFree('k:flight')]);
}
?>
--EXPECT--
shared, the Fiber's lock is free: false
shared, the same key: "main"
shared, another key: ["not held up",true]
shared, the Fiber ends and frees its lock: ["fiber",true]
memory, the Fiber's lock is free: false
memory, the same key: "main"
memory, another key: ["not held up",true]
memory, the Fiber ends and frees its lock: ["fiber",true]
