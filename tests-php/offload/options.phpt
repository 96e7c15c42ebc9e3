--TEST--
An option of the wrong type or a negative time is named, and nothing runs or is queued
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
$bad = [
    ['ttl_fresh' => -1], ['ttl_stale' => 'soon'], ['background_timeout' => NAN], ['exclusive' => 'no'], ['background' => 2],
    ['background_release_lock' => []], ['cache_options' => 'x'], ['namespace' => []], ['force' => 1.0], ['single_flight' => $task],
];
foreach ($bad as $options) {
    $messages = [];
    foreach ([fn () => new OffloadManager(null, null, $options), fn () => $manager->fetch('k', $task, $options), fn () => $manager->queue('k', $task, $options)] as $call) {
        try {
            $call();
        } catch (InvalidArgumentException $exception) {
            $messages[] = $exception->getMessage();
        }
    }
    echo count($messages), ' ', implode(array_unique($messages)), "\n";
}
Show::outcome(fn () => $manager->fetchCached('k', -0.5, $task));
Show::outcome(fn () => $manager->queueCached('k', [], $task));
Show::outcome(fn () => $manager->fetch('k', $task, 'x'));
Show::outcome(fn () => $manager->fetch([], $task));
Show::outcome(fn () => $manager->getCache()->set('k', 1, 1, -2));
Show::outcome(fn () => (new OffloadRun())->setTtlStale(-3));
Show::outcome(fn () => new OffloadCacheTiered(new OffloadCacheMemory(), new OffloadCacheMemory(), -4));
Show::values($manager->hasWork());

echo "Numeric strings, 0 and 1, null and int keys are fine:\n";
$manager->fetch(options: ['ttl_fresh' => '60', 'exclusive' => 0, 'ttl_stale' => null, 'other' => 1], key: 5, repopulate: fn () => 'five');
$result = $manager->fetch('5', $task, null);
Show::values($result->getData(), $result->isStale(), OffloadManager::OPTION_SINGLE_FLIGHT);
?>
--EXPECT--
3 option ttl_fresh must be 0 or more seconds, -1 given
3 option ttl_stale must be a number of seconds, string given
3 option background_timeout must be 0 or more seconds, NaN given
3 option exclusive must be of type bool, string given
3 option background must be of type bool, int given
3 option background_release_lock must be of type bool, array given
3 option cache_options must be of type array, string given
3 option namespace must be of type string, array given
3 option force must be of type bool, float given
3 option single_flight must be of type bool, Closure given
ZM\Cache\Exception\InvalidArgumentException: $ttl_fresh must be 0 or more seconds, -0.5 given
ZM\Cache\Exception\InvalidArgumentException: $ttl_fresh must be a number of seconds, array given
TypeError: Aol\Offload\OffloadManager::fetch(): Argument #3 ($options) must be of type array, string given
TypeError: Aol\Offload\OffloadManager::fetch(): Argument #1 ($key) must be of type string, array given
ZM\Cache\Exception\InvalidArgumentException: $ttl_stale_seconds must be 0 or more seconds, -2 given
ZM\Cache\Exception\InvalidArgumentException: $ttl_stale must be 0 or more seconds, -3 given
ZM\Cache\Exception\InvalidArgumentException: $near_ttl must be 0 or more seconds, -4 given
false
Numeric strings, 0 and 1, null and int keys are fine:
"five" false "single_flight"
