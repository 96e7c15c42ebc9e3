--TEST--
Unique jobs, the scheduler's mutexes, sessions and the rate limiter work across machines, as on the redis store
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Laravel\Machine;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$config = Laravel::overOrigin(new RedisServer(), ['max_lag' => 3600]);
$start = <<<'PHP'
    config(['cache.default' => $_GET['store']]);
    $unique = new Illuminate\Bus\UniqueLock(Cache::store());
    $job = new stdClass();
    $overlap = new Illuminate\Console\Scheduling\CacheEventMutex($app['cache']);
    $event = new Illuminate\Console\Scheduling\Event($overlap, 'report');
    $oneServer = new Illuminate\Console\Scheduling\CacheSchedulingMutex($app['cache']);
    $noon = new DateTimeImmutable('2026-01-01 12:00');
    $session = new Illuminate\Session\CacheBasedSessionHandler(clone Cache::store(), 60);
    $limiter = $app->make(Illuminate\Cache\RateLimiter::class);
    PHP;
$steps = [
    'a unique job' => ['$unique->acquire($job)', '$unique->acquire($job)'],
    'no overlap' => ['$overlap->exists($event)', '$overlap->create($event)', '$overlap->exists($event)', '$overlap->forget($event)', '$overlap->create($event)'],
    'on one server' => ['$oneServer->create($event, $noon)', '$oneServer->create($event, $noon)'],
    'a session' => ['$session->write("id", "in")', '$session->read("id")', '$session->destroy("id")', '$session->read("id")'],
    'a limit' => ['$limiter->hit("sms")', '$limiter->tooManyAttempts("sms", 2)', '$limiter->hit("sms")', '$limiter->tooManyAttempts("sms", 2)'],
];
$machines = [new Machine($config), new Machine($config)];
foreach ($steps as $label => $calls) {
    $answers = [];
    foreach (['redis', 'zm'] as $store) {
        foreach ($calls as $turn => $call) {
            $answers[$store][] = $machines[$turn % 2]->run("$start return $call;", ['store' => $store]);
        }
    }
    Show::fact($label, $answers['zm'], $answers['zm'] === $answers['redis']);
}
?>
--EXPECT--
a unique job: [true,false] true
no overlap: [false,true,true,null,true] true
on one server: [true,false] true
a session: [true,"in",true,""] true
a limit: [1,false,2,true] true
