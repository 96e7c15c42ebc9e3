<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use Symfony\Component\Cache\Adapter\ApcuAdapter;
use Symfony\Component\Cache\Adapter\ProxyAdapter;
use Symfony\Component\Cache\Adapter\Psr16Adapter;
use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Samples;

require __DIR__ . '/../lib/autoload.php';

// Symfony's three adapters over this extension.
// Best of 7 turns, with opcache. get() is a hit on an entry with a lifetime, and save() takes a fetched item.

$settings = ['all' => Php::opcache() + ['zm_cache.apcu' => 1, 'apc.enable_cli' => 1]];
Report::table('ns an operation', Isolated::map($settings, function (): array {
    require __DIR__ . '/../../tests-php/symfony/fixtures/cache-component.php';
    $adapters = [
        'ApcuAdapter' => new ApcuAdapter('pool'),
        'Psr16Adapter' => new Psr16Adapter(new SimpleCache('psr16'), 'pool'),
        'ProxyAdapter' => new ProxyAdapter(new CachePool('psr6'), 'pool'),
    ];
    [$keys, $rows] = [Loop::keys(64), []];
    foreach (['int' => 42, '100 rows' => Samples::rows(100)] as $case => $value) {
        $compute = function (object $item) use ($value): mixed {
            $item->expiresAfter(3600);
            return $value;
        };
        $loops = [];
        foreach ($adapters as $name => $adapter) {
            $adapter->clear();
            array_map(fn (string $key): mixed => $adapter->get($key, $compute), $keys);
            $adapter->getItem($keys[0])->get() === $value || throw new \RuntimeException("$name lost an entry");
            $loops['get()'][$name] = new Loop('$handle[0]->get($key, $handle[1])', [$adapter, $compute]);
            $items = iterator_to_array($adapter->getItems($keys));
            $loops['save()'][$name] = new Loop('$handle[0]->save($handle[1][$key])', [$adapter, $items]);
        }
        foreach ($loops as $call => $rivals) {
            $rows["$call, $case"] = Loop::race($rivals, $keys, $value, passes: 50);
        }
    }
    ksort($rows);
    return $rows;
})['all']);
