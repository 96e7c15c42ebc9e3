--TEST--
locks() lists those of the living
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Lock\OffloadLockShared;
use ZM\Cache\Leases;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

SpinLock::lock('spin');
(new OffloadLockShared())->lock('report', 100);
(new Leases('app'))->acquire('job', 'me');
$dead = new Fork(fn () => SpinLock::lock('of the dead') && posix_kill(getmypid(), SIGKILL));
$dead->wait();
Show::fact('locks', ...array_map(fn ($lock) => [$lock['kind'], $lock['namespace'], $lock['key'], $lock['expires'] > time()], Status::locks()));
Show::fact('with a limit', count(Status::locks(2)));
?>
--EXPECT--
locks: ["lease","app","job",false] ["offload","","report",true] ["spin_lock","","spin",false]
with a limit: 2
