--TEST--
An option of the wrong type or a negative time is named, and nothing runs or is queued
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\OffloadManager;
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
    echo count($messages), ' calls: ', implode(array_unique($messages)), "\n";
}
Show::fact('has work', $manager->hasWork());
?>
--EXPECT--
3 calls: option ttl_fresh must be 0 or more seconds, -1 given
3 calls: option ttl_stale must be a number of seconds, string given
3 calls: option background_timeout must be 0 or more seconds, NaN given
3 calls: option exclusive must be of type bool, string given
3 calls: option background must be of type bool, int given
3 calls: option background_release_lock must be of type bool, array given
3 calls: option cache_options must be of type array, string given
3 calls: option namespace must be of type string, array given
3 calls: option force must be of type bool, float given
3 calls: option single_flight must be of type bool, Closure given
has work: false
