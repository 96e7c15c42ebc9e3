--TEST--
A deferred's waiter runs once, and every callback runs though one throws
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Deferred\OffloadDeferred;
use Aol\Offload\Deferred\OffloadDeferredComplete;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$deferred = new OffloadDeferred(fn () => print "waiter\n");
$deferred->then(fn () => throw new LogicException('first callback'));
$deferred->then(fn ($result) => print "second callback $result\n");
Show::attempt('first wait', $deferred->wait(...));
Show::attempt('second wait', $deferred->wait(...));
$deferred->then(fn () => print "a late callback runs at once\n");
(new OffloadDeferredComplete('done'))->then(fn ($result) => Show::fact('a complete one', $result));
?>
--EXPECT--
first wait: waiter
second callback 1
LogicException: first callback
second wait: 1
a late callback runs at once
a complete one: "done"
