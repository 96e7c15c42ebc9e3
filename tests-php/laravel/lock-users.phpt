--TEST--
Jobs without overlapping and the scheduler's mutex work on the store's locks
--EXTENSIONS--
mbstring
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Console\Scheduling\CacheEventMutex;
use Illuminate\Console\Scheduling\Event;
use Illuminate\Queue\Middleware\WithoutOverlapping;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$app = Laravel::application();

$run = fn (Closure $job) => (new WithoutOverlapping('order.7'))->dontRelease()->handle(new stdClass(), $job);
$run(function () use ($run): void {
    echo "first job\n";
    $run(fn () => print("overlapping job\n"));
});
$run(fn () => print("later job\n"));

$mutex = new CacheEventMutex($app['cache']);
$event = new Event($mutex, 'report');
Show::fact('two processes take the mutex', [(new Fork(fn () => $mutex->create($event)))->result(), $mutex->create($event)]);
$mutex->forget($event);
Show::fact('it exists after forget', $mutex->exists($event));
?>
--EXPECT--
first job
later job
two processes take the mutex: [true,false]
it exists after forget: false
