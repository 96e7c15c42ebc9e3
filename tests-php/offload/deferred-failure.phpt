--TEST--
A waiter that throws, or waits for itself, runs once and fails each wait
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Deferred\OffloadDeferred;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$runs = 0;
$failing = new OffloadDeferred(function () use (&$runs) {
    throw new DomainException('run ' . ++$runs);
});
$failing->then(fn () => print "never\n");
Show::attempt('first wait', $failing->wait(...));
Show::attempt('second wait', $failing->wait(...));

$circular = new OffloadDeferred(function () use (&$circular) {
    return $circular->wait();
});
Show::attempt('circular', $circular->wait(...));
?>
--EXPECT--
first wait: DomainException: run 1
second wait: DomainException: run 1
circular: Error: The deferred's waiter has not returned, and runs only once
