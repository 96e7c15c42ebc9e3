--TEST--
A transaction holds its lock while its Fiber sleeps, and frees it when that is destroyed
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

$fiber = new Fiber(fn () => SpinLock::transaction('a', Fiber::suspend(...)));
$fiber->start();
Show::fact('tryLock while the Fiber sleeps', SpinLock::tryLock('a'));
unset($fiber);
Show::fact('tryLock after it is destroyed', SpinLock::tryLock('a'));
?>
--EXPECT--
tryLock while the Fiber sleeps: false
tryLock after it is destroyed: true
