--TEST--
Clones are independent, and results and managers survive serialization
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Cache\OffloadCacheMemory;
use Aol\Offload\Exceptions\OffloadDrainException;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager(null, null, ['namespace' => 'app:', 'ttl_fresh' => 60]);
$miss = $manager->fetch('k', fn () => [1]);
$copy = unserialize(serialize($manager));
$hit = unserialize(serialize($copy->fetch('k', fn () => [2])));
Show::values(unserialize(serialize($miss))->getData(), $hit->getData(), $hit->isFromCache(), $hit->isStale());

$manager->queue('both', fn () => 1);
$clone = clone $manager;
$clone->queue('clone', fn () => 2);
Show::values($manager->drain(), $clone->drain());

$cache = new OffloadCacheMemory();
$cache->set('k', 'original', 60);
$clone = clone $cache;
$inherited = $clone->get('k');
$clone->set('k', 'clone', 60);
Show::values($inherited, $clone->get('k'), $cache->get('k'));

$exception = unserialize(serialize(new OffloadDrainException('failed', ['a' => 'no exception'], ['b' => 1])));
Show::values($exception->getMessage(), $exception->getPrevious(), $exception->getDrainedExceptions(), $exception->getDrainedResults());
?>
--EXPECT--
[1] [1] true false
{"both":1} {"both":1,"clone":2}
"original" "clone" "original"
"failed" null {"a":"no exception"} {"b":1}
