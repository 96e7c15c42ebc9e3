--TEST--
A deferred's waiter runs once, whatever it or the callbacks do
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Deferred\OffloadDeferred;
use Aol\Offload\Deferred\OffloadDeferredComplete;
use Aol\Offload\OffloadResult;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$deferred = new OffloadDeferred(fn () => print "waiter\n");
$deferred->then(fn () => throw new LogicException('first callback'));
$deferred->then(fn ($result) => print "second callback $result\n");
Show::outcome($deferred->wait(...));
Show::outcome($deferred->wait(...));
$deferred->then(fn () => print "at once\n");
(new OffloadDeferredComplete('done'))->then(Show::values(...));

$failing = new OffloadDeferred(fn () => throw new DomainException('waiter ' . print "failing\n"));
$failing->then(fn () => print "never\n");
Show::outcome($failing->wait(...));
Show::outcome($failing->wait(...));

$circular = new OffloadDeferred(function () use (&$circular) {
    return $circular->wait();
});
Show::outcome($circular->wait(...));

$result = new OffloadResult('data', true, time() - 100);
Show::values($result->getDeferred()->wait(), $result->isStale(), $result->getStaleTime() >= 100);
$miss = OffloadResult::miss();
Show::values($miss->getData(), $miss->isFromCache(), $miss->isStale(), $miss->getExpireTime());
?>
--EXPECT--
waiter
second callback 1
LogicException: first callback
1
at once
"done"
failing
DomainException: waiter 1
DomainException: waiter 1
Error: The deferred's waiter has not returned, and runs only once
"data" true true
null false false 0
