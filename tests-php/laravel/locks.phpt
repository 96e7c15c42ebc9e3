--TEST--
Laravel's locks outlast their process, a full table and flush(), and only their owner releases them
--EXTENSIONS--
mbstring
--INI--
zm_cache.memory=2M
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Console\Scheduling\CacheEventMutex;
use Illuminate\Console\Scheduling\Event;
use Illuminate\Queue\Middleware\WithoutOverlapping;
use Illuminate\Support\Facades\Cache;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$app = Laravel::application();

$owner = (new Fork(fn () => ($lock = Cache::lock('import', 600))->get() ? $lock->owner() : null))->result();
array_map(fn (int $i) => Cache::put("key:$i", str_repeat('x', 1000), 600), range(1, 5000));
Show::values(Status::get()['evictions'] > 0, Cache::flush(), Cache::get('import'));
Show::values(Cache::lock('import')->get(), Cache::lock('import')->release(), Cache::restoreLock('import', 'other')->refresh());
Show::outcome(fn () => Cache::lock('import')->block(0));
Show::values(Cache::restoreLock('import', $owner)->refresh(6000), Status::locks()[0]['expires'] > time() + 5000);
Show::values(Cache::restoreLock('import', $owner)->release(), Cache::lock('import')->get(fn () => 'ran'), Status::locks());

echo "lifetimes\n";
Show::values(Cache::lock('brief', 1)->get(), Cache::lock('brief', 0, 7)->block(60), Status::locks()[0]['expires']);
Cache::lock('brief')->forceRelease();
Show::values(Cache::lock(str_repeat('long', 9000))->get(), Cache::getStore()->flushLocks(), Status::locks());

echo "one at a time\n";
Fork::map(4, fn () => array_map(
    fn () => Cache::lock('count', 60)->betweenBlockedAttemptsSleepFor(1)->block(60, fn () => Cache::forever('n', Cache::get('n') + 1)),
    range(1, 100),
));
Show::values(Cache::get('n'));

echo "jobs and the scheduler\n";
$run = fn (Closure $job) => (new WithoutOverlapping('order.7'))->dontRelease()->handle(new stdClass(), $job);
$run(function () use ($run): void {
    echo "first job\n";
    $run(fn () => print("overlapping job\n"));
});
$run(fn () => print("later job\n"));
$mutex = new CacheEventMutex($app['cache']);
$event = new Event($mutex, 'report');
Show::values((new Fork(fn () => $mutex->create($event)))->result(), $mutex->create($event), $mutex->forget($event), $mutex->exists($event));
?>
--EXPECT--
true true null
false false false
Illuminate\Contracts\Cache\LockTimeoutException: 
true true
true "ran" []
lifetimes
true true null
true true []
one at a time
400
jobs and the scheduler
first job
later job
true false null false
