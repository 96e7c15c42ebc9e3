--TEST--
Names and namespaces of any length are kept apart
--INI--
zm_cache.memory=2M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Leases;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$leases = new Leases('app');
$leases->acquire('job', 'ann');
(new Leases())->acquire('job', '');
$long = str_repeat('n', 100_000);
Show::fact('acquired', $leases->acquire("{$long}1", 'ann'));
Show::fact('one that differs at its end', $leases->acquire("{$long}2", 'bob'));
Show::fact('owner', $leases->owner("{$long}1"));
Show::fact('under a long namespace', (new Leases($long))->acquire('', 'eve'));
Show::fact('forced', $leases->forceRelease("{$long}1"));
Show::fact('cleared', $leases->clear());
Show::fact('leases of other namespaces', array_column(Status::locks(), 'key'));
?>
--EXPECT--
acquired: true
one that differs at its end: true
owner: "ann"
under a long namespace: true
forced: true
cleared: null
leases of other namespaces: ["job",""]
