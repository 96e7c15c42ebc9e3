<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Samples;

require __DIR__ . '/../lib/autoload.php';

// A fresh hit through OffloadManager, against unserialize(apcu_fetch()) of the same data.
// Best of 7 turns. The call is fetchCached()->getData().

$manager = new OffloadManager();
$rows = [];
foreach ([10 => 100, 1000 => 2] as $count => $passes) {
    [$keys, $data] = [Loop::keys(16, "rows$count"), Samples::rows($count)];
    $task = fn (): never => throw new \RuntimeException('the hit was not fresh');
    foreach ($keys as $key) {
        $manager->fetchCached($key, 3600, fn (): array => $data);
        $manager->fetchCached($key, 3600, $task)->getData() === $data || throw new \RuntimeException("lost $key");
    }
    Store::Apcu->fill(null, $keys, serialize($data));
    $times = Loop::race([
        'Offload' => new Loop('$handle->fetchCached($key, 3600, $value)->getData()', $manager),
        'APCu' => new Loop('\unserialize(\apcu_fetch($key))'),
    ], $keys, $task, 4 * $passes);
    $rows["$count rows"] = $times + ['ratio' => Report::ratio($times['APCu'] / $times['Offload'])];
}
Report::table('ns an operation', $rows);
