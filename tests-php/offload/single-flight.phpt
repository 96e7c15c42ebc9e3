--TEST--
Waiters get the result of the one caller that runs the task, or all go on if it fails
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Deferred\OffloadDeferred;
use Aol\Offload\OffloadManager;
use Aol\Offload\OffloadRun;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Cache\Test\Waiters;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager(null, null, ['ttl_stale' => 3600, 'background_timeout' => 3600]);
$endings = [
    'returns' => fn () => 'leader',
    'defers' => fn () => new OffloadDeferred(fn () => 'leader'),
    'throws' => fn () => throw new LogicException(),
    'sets bad' => fn (OffloadRun $run) => $run->setBad(),
    'exits' => fn () => exit(),
    'has a fatal error' => fn () => ini_set('display_errors', '0') . eval('function strlen() {}'),
    'is killed' => fn () => posix_kill(getmypid(), SIGKILL),
];
foreach ($endings as $key => $ending) {
    $leader = new Fork(function () use ($manager, $key, $ending) {
        // The request lives on, so its end is not what frees the waiters.
        register_shutdown_function(fn () => Wait::until(fn () => LightCache::get("$key over"), 'the waiters'));
        $manager->fetch($key, function (OffloadRun $run) use ($key, $ending) {
            LightCache::set("$key started", true);
            Wait::until(fn () => LightCache::get("$key go"), 'the waiters');
            return $ending($run);
        })->getData();
    });
    Wait::until(fn () => LightCache::get("$key started"), 'the leader');
    $task = function () use ($key) {
        // They must all be in here at once.
        LightCache::increment("$key running");
        return Wait::until(fn () => LightCache::get("$key running") === 3 ? 'own' : null, 'the others');
    };
    $waiters = Waiters::start(3, fn () => $manager->fetch($key, $task)->getData());
    LightCache::set("$key go", true);
    Show::fact("the leader $key", array_map(fn ($waiter) => $waiter->result(), $waiters));
    LightCache::set("$key over", true);
    $leader->wait();
}
?>
--EXPECT--
the leader returns: ["leader","leader","leader"]
the leader defers: ["leader","leader","leader"]
the leader throws: ["own","own","own"]
the leader sets bad: ["own","own","own"]
the leader exits: ["own","own","own"]
the leader has a fatal error: ["own","own","own"]
the leader is killed: ["own","own","own"]
