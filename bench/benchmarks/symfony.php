<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;

require __DIR__ . '/../lib/autoload.php';

// Symfony's three adapters over this extension, under PHP-FPM. A request uses each of 50 keys once.
// The entries come from get() with a lifetime. The adapters take turns, and a figure is the median of 200 requests.

const REQUESTS = 200;

$fpm = new Fpm(Php::opcache() + ['zm_cache.apcu' => 1], workers: 1);
$start = sprintf('
    use Symfony\Component\Cache\Adapter;
    require "%1$s/tests-php/symfony/fixtures/cache-component.php";
    require "%1$s/bench/lib/autoload.php";
', dirname(__DIR__, 2));
$adapters = [
    'ApcuAdapter' => 'new Adapter\ApcuAdapter("pool")',
    'Psr16Adapter' => 'new Adapter\Psr16Adapter(new ZM\Cache\SimpleCache("psr16"), "pool")',
    'ProxyAdapter' => 'new Adapter\ProxyAdapter(new ZM\Cache\CachePool("psr6"), "pool")',
];
$values = ['int' => '42', '100 rows' => 'ZM\Cache\Test\Samples::rows(100)'];
$calls = [
    'getItem()' => '$adapter->getItem($key)->isHit()',
    'get()' => '$adapter->get($key, $compute)',
    'save()' => '$adapter->save($items[$key])',
];

$rows = [];
foreach ($calls as $call => $expression) {
    foreach ($values as $case => $value) {
        $page = fn (string $adapter): string => $fpm->page($start . <<<PHP
            \$adapter = $adapter;
            \$compute = fn (\$item) => \$item->expiresAfter(3600) ? $value : null;
            \$keys = ZM\Cache\Bench\Loop::keys(50, '$case');
            isset(\$_GET['fill']) && array_map(fn (\$key) => \$adapter->get(\$key, \$compute), \$keys);
            \$items = '$call' === 'save()' ? iterator_to_array(\$adapter->getItems(\$keys)) : [];
            \$before = hrtime(true);
            foreach (\$keys as \$key) {
                $expression || throw new RuntimeException("\$key failed");
            }
            echo (hrtime(true) - \$before) / count(\$keys);
            PHP);
        [$pages, $samples] = [array_map($page, $adapters), []];
        for ($turn = 0; $turn <= REQUESTS; $turn++) {
            foreach ($pages as $name => $script) {
                $samples[$name][] = (float) $fpm->get($script, $turn === 0 ? ['fill' => 1] : []);
            }
        }
        $rows["$call, $case"] = array_map(Report::median(...), $samples);
    }
}
Report::table('ns an operation', $rows);
