--TEST--
Cycles through queued closures and deferreds are collected, and nothing leaks
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Deferred\OffloadDeferred;
use Aol\Offload\Encoders\OffloadEncoderEncryptedAes256Gcm;
use Aol\Offload\Encoders\OffloadEncoderStandard;
use Aol\Offload\Exceptions\OffloadDrainException;
use Aol\Offload\Lock\OffloadLockShared;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$round = function (int $i): WeakReference {
    $manager = new OffloadManager(null, null, ['background_timeout' => 3600]);
    $manager->getCache()->setEncoder(new OffloadEncoderEncryptedAes256Gcm(new OffloadEncoderStandard(), 1, [1 => 'key']));
    $manager->queue("failing $i", fn () => throw new LogicException());
    $manager->fetch('stale', fn () => [$i]);
    try {
        $manager->drain();
    } catch (OffloadDrainException) {
    }
    $manager->queue('cycle', fn () => $manager);
    $result = $manager->fetch("pending $i", function () use (&$result, $manager) {
        return new OffloadDeferred(function () use (&$result, $manager) {
        });
    });
    return WeakReference::create($manager);
};
$reference = $round(0);
Show::fact('a token while the cycle holds the lock', (new OffloadLockShared())->lock('pending 0:flight', 1));
Show::fact('alive, collected, left', [$reference->get() !== null, gc_collect_cycles() > 0, $reference->get()]);
Show::fact('the lock is free', (new OffloadLockShared())->lock('pending 0:flight', 1) !== null);

$usage = function (int $from) use ($round): int {
    for ($i = $from; $i < $from + 300; $i++) {
        $round($i);
        gc_collect_cycles();
    }
    return memory_get_usage();
};
Show::fact('memory stays level', -$usage(1000) + $usage(2000) < 2000);
?>
--EXPECT--
a token while the cycle holds the lock: null
alive, collected, left: [true,true,null]
the lock is free: true
memory stays level: true
