--TEST--
A forked child frees none of its parent's locks, and has tokens of its own
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Deferred\OffloadDeferred;
use Aol\Offload\Lock\OffloadLockBypass;
use Aol\Offload\Lock\OffloadLockShared;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager(null, null, ['background_timeout' => 3600]);
$lock = new OffloadLockShared();
$isFree = fn (string $name) => $lock->unlock($lock->lock($name, 1));

$pending = $manager->fetch('pending', fn () => new OffloadDeferred(fn () => 'late'));
$manager->queue('forks', fn () => [Fork::map(1, fn () => $manager->fetch('pending', fn () => 'child')->getData()), $isFree('forks:lock')]);
Show::fact("the child's result, and whether the task's lock is free", $manager->drain());
Show::fact("the deferred's lock is free", $isFree('pending:flight'));
Show::fact('after its result', [$pending->getData(), $isFree('pending:flight')]);
Show::fact('different tokens', count(array_unique(Fork::map(4, fn () => (new OffloadLockBypass())->lock('k', 1)))));
?>
--EXPECT--
the child's result, and whether the task's lock is free: {"forks":[["child"],false]}
the deferred's lock is free: false
after its result: ["late",true]
different tokens: 4
