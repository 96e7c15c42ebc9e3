--TEST--
Results, managers and exceptions survive serialization
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Exceptions\OffloadDrainException;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager(null, null, ['namespace' => 'app:', 'ttl_fresh' => 60]);
$miss = $manager->fetch('k', fn () => [1]);
Show::fact('a computed result', unserialize(serialize($miss))->getData());

$copy = unserialize(serialize($manager));
$hit = unserialize(serialize($copy->fetch('k', fn () => [2])));
Show::fact('a hit: data, from cache, stale', [$hit->getData(), $hit->isFromCache(), $hit->isStale()]);

$exception = unserialize(serialize(new OffloadDrainException('failed', ['a' => 'no exception'], ['b' => 1])));
Show::fact('message and cause', [$exception->getMessage(), $exception->getPrevious()]);
Show::fact('drained', [$exception->getDrainedExceptions(), $exception->getDrainedResults()]);
?>
--EXPECT--
a computed result: [1]
a hit: data, from cache, stale: [[1],true,false]
message and cause: ["failed",null]
drained: [{"a":"no exception"},{"b":1}]
