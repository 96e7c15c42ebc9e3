--TEST--
No caller waits for itself: not across Fibers, nor for its own deferred
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Cache\OffloadCacheMemory;
use Aol\Offload\Deferred\OffloadDeferred;
use Aol\Offload\Lock\OffloadLockMemory;
use Aol\Offload\Lock\OffloadLockShared;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

// Any wait would last an hour.
foreach ([new OffloadLockShared(), new OffloadLockMemory()] as $lock) {
    $manager = new OffloadManager(new OffloadCacheMemory(), $lock, ['single_flight' => true, 'background_timeout' => 3600]);
    $isFree = fn (string $name) => $lock->unlock($lock->lock($name, 1));

    $fiber = new Fiber(fn () => $manager->fetch('k', fn () => Fiber::suspend())->getData());
    $fiber->start();
    Show::values($isFree('k:flight'), $manager->fetch('k', fn () => 'main')->getData());
    // Whoever holds this one may be waiting for the Fiber.
    $token = $lock->lock('elsewhere:flight', 3600);
    Show::values($manager->fetch('elsewhere', fn () => 'not held up')->getData(), $lock->unlock($token));
    $fiber->resume('fiber');
    Show::values($fiber->getReturn(), $isFree('k:flight'));

    $pending = $manager->fetch('d', fn () => new OffloadDeferred(fn () => 'deferred'));
    Show::values($manager->fetch('d', fn () => 'second')->getData(), $isFree('d:flight'));
    unset($pending);
    Show::values($isFree('d:flight'));

    $manager->queue('q', fn () => Fiber::suspend());
    $fibers = [new Fiber($manager->drain(...)), new Fiber(fn () => $manager->fetch('f', fn () => Fiber::suspend()))];
    array_map(fn ($fiber) => $fiber->start(), $fibers);
    Show::values($isFree('q:lock'), $isFree('f:flight'));
    unset($fibers);
    Show::values($isFree('q:lock'), $isFree('f:flight'));
}
?>
--EXPECT--
false "main"
"not held up" true
"fiber" true
"second" false
true
false false
true true
false "main"
"not held up" true
"fiber" true
"second" false
true
false false
true true
