--TEST--
No caller waits for its own deferred, whose lock goes when it is dropped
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
foreach (['shared' => new OffloadLockShared(), 'memory' => new OffloadLockMemory()] as $kind => $lock) {
    $manager = new OffloadManager(new OffloadCacheMemory(), $lock, ['single_flight' => true, 'background_timeout' => 3600]);
    $isFree = fn (string $name) => $lock->unlock($lock->lock($name, 1));

    $pending = $manager->fetch('d', fn () => new OffloadDeferred(fn () => 'deferred'));
    Show::fact("$kind, the same key", $manager->fetch('d', fn () => 'second')->getData());
    Show::fact("$kind, free while pending", $isFree('d:flight'));
    unset($pending);
    Show::fact("$kind, free once dropped", $isFree('d:flight'));
}
?>
--EXPECT--
shared, the same key: "second"
shared, free while pending: false
shared, free once dropped: true
memory, the same key: "second"
memory, free while pending: false
memory, free once dropped: true
