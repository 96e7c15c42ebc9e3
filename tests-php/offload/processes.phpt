--TEST--
A shared lock ends with its process, unless it is kept as a back-off
--FILE--
<?php

declare(strict_types=1);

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
    Show::fact("a task that $key: was locked, is free", [LightCache::get("$key was locked"), $isFree("$key:lock")]);
}
?>
--EXPECT--
a task that throws: was locked, is free: [true,false]
a task that keeps: was locked, is free: [true,false]
a task that exits: was locked, is free: [true,true]
a task that is killed: was locked, is free: [true,true]
