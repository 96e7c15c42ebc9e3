--TEST--
Under FPM, each cache keeps Offload's promises while the service fails, workers are killed and Redis comes and goes
--EXTENSIONS--
igbinary
redis
msgpack
memcached
--INI--
memory_limit=1G
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\BusyWorkers;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\MemcachedServer;
use ZM\Cache\Test\OffloadHistory;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$page = <<<'PHP'
    $redis = function () {
        $client = new Redis();
        $client->connect('%s', 0, 0.1, null, 0, 0.1);
        return $client;
    };
    $memcached = new Memcached();
    $memcached->addServer('%s', 0);
    $history = new ZM\Cache\Test\OffloadHistory('%s');
    [$cache, $lock] = [new Aol\Offload\Cache\OffloadCache%s, new Aol\Offload\Lock\OffloadLock%s];
    $options = ['ttl_stale' => $history::STALE, 'background_timeout' => $history::TIMEOUT, 'stale_if_error' => true];
    $offload = new Aol\Offload\OffloadManager($cache, $lock, $options + ['single_flight' => true]);
    PHP;
// The cache, its lock, the machines, and whether a delete or a set wins.
$setUps = [
    'shared' => ['Shared()', 'Shared()', 1, true],
    'origin' => ['Origin(new ZM\Cache\RedisOrigin($redis, $history::MAX_LAG))', 'Redis($redis)', 2, true],
    'Redis' => ['Redis($redis)', 'Redis($redis)', 2, false],
    'tiered' => ['Tiered(new Aol\Offload\Cache\OffloadCacheShared(), new Aol\Offload\Cache\OffloadCacheRedis($redis), 0.2)', 'Redis($redis)', 2, false],
    'Memcached' => ['Memcached($memcached)', 'Memcached($memcached)', 2, false],
];
$memcached = new MemcachedServer();
foreach ($setUps as $label => [$cache, $lock, $machines, $doChangesWin]) {
    $redis = new RedisServer();
    $history = new OffloadHistory($folder = TempDir::create());
    $start = sprintf($page, $redis->socket, $memcached->socket, $folder, $cache, $lock);
    $ini = ['extension' => ['igbinary', 'redis', 'msgpack', 'memcached'], 'error_log' => '/dev/null'];
    $workers = new BusyWorkers("$start \$history->work(\$offload, (int) \$_GET['seed']);", $ini, $machines, workers: 4);
    $rounds = Stress::size(short: 1, long: 12);
    $workers->runUntil(fn () => min($history->counts()) >= 5 * $rounds, 'hits, refreshes and fallbacks');
    $outagesFrom = microtime(true);
    for ($round = 0; $round < $rounds; $round++) {
        array_map(fn (int $kill) => $workers->killAWorker($kill % $machines), range(1, 3));
        $redis->whileCutOff(fn () => $workers->run(16));
        $workers->run(24);
        $redis->signal(SIGSTOP);
        $workers->run(8);
        $redis->signal(SIGCONT);
        $workers->run(24);
    }
    $workers->settle();

    // Memcached counts in whole seconds.
    usleep((int) (1e6 * (OffloadHistory::TIMEOUT + ($label === 'Memcached' ? 2.5 : 0.05))));
    $fpm = $workers->masters[0];
    $held = $fpm->get($fpm->page('require "' . __DIR__ . '/../support/autoload.php";' . $start . 'foreach ($history::KEYS as $key) foreach (["lock", "flight"] as $kind) { echo $lock->lock("$key:$kind", 1) ? "" : "$key:$kind"; }'));
    $faults = $history->faults($outagesFrom);
    $replaced[$label] = $faults['replaced'] !== [];
    $faults['replaced'] = $doChangesWin ? $faults['replaced'] : [];
    Show::fact("$label; broken promises, held locks, damage", array_map(fn (array $all) => $all[0], array_filter($faults)), $held, array_filter($workers->damage()));
    array_map(fn (Fpm $fpm) => $fpm->kill(), $workers->masters);
}
Show::fact('the check sees replaced results on the caches that cannot prevent them', in_array(true, $replaced, true));
?>
--EXPECT--
shared; broken promises, held locks, damage: [] "" []
origin; broken promises, held locks, damage: [] "" []
Redis; broken promises, held locks, damage: [] "" []
tiered; broken promises, held locks, damage: [] "" []
Memcached; broken promises, held locks, damage: [] "" []
the check sees replaced results on the caches that cannot prevent them: true
