--TEST--
A lease has one owner, and outlasts its process
--INI--
zm_cache.memory=2M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Leases;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

$leases = new Leases('app');
(new Fork(fn () => $leases->acquire('job', "ann\0") && posix_kill(getmypid(), SIGKILL)))->wait();
Show::fact('owner after its process was killed', $leases->owner('job'));
Show::fact('acquired again by that owner', $leases->acquire('job', "ann\0"));
Show::fact('released by another', $leases->release('job', 'ann'));
Show::fact('renewed by another', $leases->renew('job', 'bob', 1));
Show::fact('the same name in another namespace', (new Leases())->acquire('job', ''));
Show::fact('its owner', (new Leases())->owner('job'));
Show::fact('a SpinLock of that name', SpinLock::tryLock('job'));
Show::fact('its unlock', SpinLock::unlock('job'));
?>
--EXPECT--
owner after its process was killed: "ann\u0000"
acquired again by that owner: false
released by another: false
renewed by another: false
the same name in another namespace: true
its owner: ""
a SpinLock of that name: true
its unlock: true
