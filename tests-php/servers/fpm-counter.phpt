--TEST--
200,000 increments from 8 FPM workers are exact, with opcache on and workers being recycled
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(Php::opcache(), workers: 8, pool: ['pm.max_requests' => 50]);
$count = $fpm->page(<<<'PHP'
    for ($i = 0; $i < 100; $i++) {
        ZM\Store\LightCache::increment('n');
        ZM\Store\WorkerCache::add('n', 1);
    }
    echo getmypid();
    PHP);
$pids = array_map(fn ($response) => $response->text(), $fpm->getMany($count, count: 2000, concurrency: 16));

echo 'both counts, and opcache: ', $fpm->get($fpm->page(<<<'PHP'
    echo json_encode([ZM\Store\LightCache::get('n'), ZM\Store\WorkerCache::get('n'), opcache_is_script_cached(__FILE__)]);
    PHP)), "\n";
Show::fact('workers were recycled, and crashes', count(array_unique($pids)) >= 40, $fpm->crashes());
?>
--EXPECT--
both counts, and opcache: [200000,200000,true]
workers were recycled, and crashes: true []
