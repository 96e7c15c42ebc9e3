<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Php;
use ZM\Cache\Test\StatusServer;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../lib/autoload.php';

// How long the status page takes to answer, with a million entries in four key spaces and 1,000 namespaces.
// Over HTTP from `zm-cache serve`, five times each. The first request also maps the table's pages.

$ini = ['zm_cache.shm_path' => TempDir::create('/dev/shm') . '/table', 'zm_cache.memory' => '256M'];
Php::run(<<<'PHP'
    $offload = new Aol\Offload\Cache\OffloadCacheShared();
    for ($i = 0; $i < 250_000; $i++) {
        ZM\Store\LightCache::set("points.$i", $i);
        ZM\Store\WorkerCache::set("room.$i", $i);
        (new ZM\Cache\SimpleCache('site.' . $i % 1000))->set("page.$i", str_repeat('x', $i % 100));
        $offload->set("report.$i", 'text', 3600);
    }
    ZM\Store\WorkerCache::set('large', range(1, 1_000_000));
    array_map(fn ($i) => (new ZM\Cache\Leases())->acquire("job.$i", 'owner'), range(1, 150));
    ZM\Cache\Status::counters()['entries'] > 1_000_000 || exit(1);
    PHP, $ini)->output();
$server = new StatusServer($ini);
$server->signIn();

$rows = [];
$views = [
    'overview' => 'overview',
    'a chart\'s update' => 'counters',
    'a page of keys' => 'keys',
    'a search that finds nothing' => 'keys&space=pools&search=absent',
    'preview of a 16 MB array' => 'entry&space=worker_cache&key=x' . bin2hex('large'),
    '150 locks' => 'locks',
];
foreach ($views as $title => $view) {
    for ($times = []; count($times) < 5; $times[] = (hrtime(true) - $before) / 1e6) {
        $before = hrtime(true);
        $server->request("?view=$view")->text();
    }
    $rows[$title] = ['median, ms' => Report::median($times), 'slowest, ms' => max($times)];
}
Report::table('view', $rows);
