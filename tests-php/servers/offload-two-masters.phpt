--TEST--
Two FPM masters that share one Redis refresh a stale key once between them
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$redis = $server->phpredis();
$redis->set('k', serialize(['stale', 1]));
$code = <<<'PHP'
    use Aol\Offload\{OffloadManager, Cache, Lock};
    $redis = new Redis();
    $redis->connect($_GET['redis']);
    $cache = new Cache\OffloadCacheTiered(new Cache\OffloadCacheShared(), new Cache\OffloadCacheRedis($redis), 3600);
    $manager = new OffloadManager($cache, new Lock\OffloadLockRedis($redis), ['background_timeout' => 3600]);
    $manager->drainOnShutdown();
    register_shutdown_function(fn () => register_shutdown_function(fn () => $redis->incr('ended')));
    echo $manager->fetchCached('k', 3600, function () use ($redis) {
        $redis->incr('runs');
        $redis->blPop(['go'], 50);
        return 'new';
    })->getData();
    PHP;

$masters = array_map(fn () => new Fpm(['extension' => ['igbinary', 'redis']], workers: 4), [1, 2]);
$round = function (int $count) use ($masters, $code, $server): array {
    $requests = [];
    foreach ($masters as $fpm) {
        $page = $fpm->page($code);
        array_push($requests, ...array_map(fn () => $fpm->send($page, ['redis' => $server->socket]), range(1, $count)));
    }
    return array_count_values(array_map(fn ($request) => $request->response()->text(), $requests));
};
$ended = fn (int $count) => Wait::until(fn () => (int) $redis->get('ended') === $count, "$count requests to end");

Show::values($round(20));
$ended(39);
$redis->rPush('go', 1);
$ended(40);
// One master still has its near copy, and finds the work done when it comes to refresh.
$round(1);
$ended(42);
Show::values($round(1), $redis->get('runs'), unserialize($redis->get('k'))[0], $redis->exists('k:lock'));
?>
--EXPECT--
{"stale":40}
{"new":2} "1" "new" 0
