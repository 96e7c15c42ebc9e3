--TEST--
Debounced jobs, flexible() and funnel() work across machines, as on the redis store
--EXTENSIONS--
mbstring
igbinary
redis
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\Laravel::skipBefore(13);
?>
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
    $app->singleton(Illuminate\Support\Defer\DeferredCallbackCollection::class);
    $debounce = new Illuminate\Bus\DebounceLock(Cache::store());
    $job = new stdClass();
    $dispatch = fn () => Cache::forever('latest', $debounce->acquire($job, 30, 600)['owner']);
    $isLatest = fn () => $debounce->getCurrentOwner($job) === Cache::get('latest');
    $news = function (int $minute, string $fresh) {
        Illuminate\Support\Carbon::setTestNow("2026-01-01 12:0$minute");
        return tap(Cache::flexible('news', [60, 600], fn () => $fresh), fn () => Illuminate\Support\defer()->invoke());
    };
    $funnel = fn () => Cache::funnel('api')->limit(2)->releaseAfter(600)->block(0)->then(fn () => 'ran', fn () => 'refused');
    PHP;
$steps = [
    'debounced' => ['$dispatch()', '$isLatest()', '$dispatch()', '$isLatest()'],
    'flexible' => ['$news(0, "first")', '$news(0, "second")', '$news(2, "third")', '$news(2, "fourth")'],
    'funnel' => ['Cache::lock("api1", 600)->get()', '$funnel()', 'Cache::lock("api2", 600)->get()', '$funnel()'],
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
debounced: [true,true,true,true] true
flexible: ["first","first","first","third"] true
funnel: [true,"ran",true,"refused"] true
