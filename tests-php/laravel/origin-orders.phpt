--TEST--
Two machines that check, lock and check again charge each order once, as on the redis store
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

$config = Laravel::overOrigin(new RedisServer(), ['max_lag' => 3600, 'sync' => false]);
$machines = [new Machine($config), new Machine($config)];
$work = <<<'PHP'
    $cache = Cache::store($_GET['store']);
    $locked = fn ($name, $work) => $cache->lock("lock:$name", 60)->betweenBlockedAttemptsSleepFor(1)->block(50, $work);
    $app['redis']->connection('cache')->incr("ready:$_GET[store]");
    ZM\Cache\Test\Wait::until(fn () => $app['redis']->connection('cache')->get("ready:$_GET[store]") == 2, 'both');
    for ($order = 0; $order < 50; $order++) {
        $cache->has("paid:$order") || $locked($order, function () use ($cache, $order) {
            if (!$cache->has("paid:$order")) {
                usleep(2000);
                $cache->increment('charges');
                $cache->put("paid:$order", true, 600);
            }
        });
        $locked('cart', fn () => $cache->put('cart', [...$cache->get('cart', []), $order], 600));
    }
    PHP;
$count = '$cache = Cache::store($_GET["store"]); $cache->lock("count")->get(); return [(int) $cache->get("charges"), count($cache->get("cart"))];';
foreach (['redis', 'zm'] as $store) {
    $requests = array_map(fn (Machine $machine) => $machine->send($work, ['store' => $store]), $machines);
    array_map(fn ($request) => $request->response()->json(), $requests);
    Show::fact("$store, charges and items", $machines[0]->run($count, ['store' => $store]));
}
?>
--EXPECT--
redis, charges and items: [50,100]
zm, charges and items: [50,100]
