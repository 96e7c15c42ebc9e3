--TEST--
A bad argument is named, and nothing runs or is queued
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Cache\OffloadCacheMemory;
use Aol\Offload\Cache\OffloadCacheTiered;
use Aol\Offload\OffloadManager;
use Aol\Offload\OffloadRun;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager();
$task = fn () => print "ran\n";

Show::attempt('fetchCached', fn () => $manager->fetchCached('k', -0.5, $task));
Show::attempt('queueCached', fn () => $manager->queueCached('k', [], $task));
Show::attempt('options', fn () => $manager->fetch('k', $task, 'x'));
Show::attempt('key', fn () => $manager->fetch([], $task));
Show::attempt('set', fn () => $manager->getCache()->set('k', 1, 1, -2));
Show::attempt('a run', fn () => (new OffloadRun())->setTtlStale(-3));
Show::attempt('tiered', fn () => new OffloadCacheTiered(new OffloadCacheMemory(), new OffloadCacheMemory(), -4));
Show::fact('has work', $manager->hasWork());
?>
--EXPECT--
fetchCached: ZM\Cache\Exception\InvalidArgumentException: $ttl_fresh must be 0 or more seconds, -0.5 given
queueCached: ZM\Cache\Exception\InvalidArgumentException: $ttl_fresh must be a number of seconds, array given
options: TypeError: Aol\Offload\OffloadManager::fetch(): Argument #3 ($options) must be of type array, string given
key: TypeError: Aol\Offload\OffloadManager::fetch(): Argument #1 ($key) must be of type string, array given
set: ZM\Cache\Exception\InvalidArgumentException: $ttl_stale_seconds must be 0 or more seconds, -2 given
a run: ZM\Cache\Exception\InvalidArgumentException: $ttl_stale must be 0 or more seconds, -3 given
tiered: ZM\Cache\Exception\InvalidArgumentException: $near_ttl must be 0 or more seconds, -4 given
has work: false
