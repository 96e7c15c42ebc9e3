--TEST--
summary() counts by space, namespace and size, and estimates when time is short
--INI--
zm_cache.memory=16M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$keys = array_map(fn (int $i) => "User.$i", range(1000, 5999));
(new SimpleCache('users'))->setMultiple(array_fill_keys($keys, 1));
(new SimpleCache('pages'))->set('home', str_repeat('x', 3000));
LightCache::set('points', [1]);

$summary = Status::summary(60);
Show::fact('spaces', array_keys($summary));
Show::fact('estimated', $summary['pools']['estimated']);
Show::fact('namespaces', array_keys($summary['pools']['namespaces']));
Show::fact('namespaces are those of get()', $summary['pools']['namespaces'] == Status::get()['namespaces']);
Show::fact('entries by size', array_map(fn ($row) => $row['entries'], $summary['pools']['sizes']));
['pools' => $hasty] = Status::summary(0);
Show::fact('with no time, estimated', $hasty['estimated']);
Show::fact('within a tenth', abs($hasty['entries'] - 5001) < 500);
Show::fact('near the truth', $hasty['namespaces']['users']['entries'] > 4500);
?>
--EXPECT--
spaces: ["light_cache","worker_cache","pools","offload"]
estimated: false
namespaces: ["users","pages"]
namespaces are those of get(): true
entries by size: {"64":5000,"4096":1}
with no time, estimated: true
within a tenth: true
near the truth: true
