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
use ZM\Store\LightCache;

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
    $noting = fn () => [LightCache::set("$key was locked", !$isFree("$key:lock")), $task()];
    (new Fork(fn () => $manager->queue($key, $noting, $options) ?? $manager->drain()))->wait();
    Show::values($key, LightCache::get("$key was locked"), $isFree("$key:lock"));
}

$pending = $manager->fetch('pending', fn () => new OffloadDeferred(fn () => 'late'));
$manager->queue('forks', fn () => [Fork::map(1, fn () => $manager->fetch('pending', fn () => 'child')->getData()), $isFree('forks:lock')]);
Show::values($manager->drain(), $isFree('pending:flight'), $pending->getData(), $isFree('pending:flight'));
Show::values(count(array_unique(Fork::map(4, fn () => (new OffloadLockBypass())->lock('k', 1)))));
?>
--EXPECT--
"throws" true false
"keeps" true false
"exits" true true
"is killed" true true
{"forks":[["child"],false]} false "late" true
4
