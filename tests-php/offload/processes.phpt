--TEST--
A shared lock ends with its process, unless it is kept as a back-off; a forked child frees nothing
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

$tasks = [
    'throws' => [fn () => throw new LogicException(), []],
    'keeps' => [fn () => 1, ['background_release_lock' => false]],
    'exits' => [fn () => exit(), []],
    'is killed' => [fn () => posix_kill(getmypid(), SIGKILL), ['background_release_lock' => false]],
];
foreach ($tasks as $key => [$task, $options]) {
    (new Fork(fn () => $manager->queue($key, $task, $options) ?? $manager->drain()))->wait();
    Show::values($key, $isFree("$key:lock"));
}

$pending = $manager->fetch('pending', fn () => new OffloadDeferred(fn () => 'late'));
$manager->queue('forks', fn () => [Fork::map(1, fn () => $manager->fetch('pending', fn () => 'child')->getData()), $isFree('forks:lock')]);
Show::values($manager->drain(), $isFree('pending:flight'), $pending->getData(), $isFree('pending:flight'));
Show::values(count(array_unique(Fork::map(4, fn () => (new OffloadLockBypass())->lock('k', 1)))));
?>
--EXPECT--
"throws" false
"keeps" false
"exits" true
"is killed" true
{"forks":[["child"],false]} false "late" true
4
