--TEST--
transaction() returns the result and frees its own lock, on a throw too
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

Show::values(SpinLock::transaction('a', fn () => [SpinLock::tryLock('a')]));
Show::outcome(fn () => SpinLock::transaction('a', fn () => throw new LogicException('inside')));

// A lock that was taken from the transaction is left to its new holder.
SpinLock::transaction('a', fn () => SpinLock::unlock('a') && SpinLock::lock('a'));
Show::values(SpinLock::unlock('a'));

$fiber = new Fiber(fn () => SpinLock::transaction('a', Fiber::suspend(...)));
$fiber->start();
Show::values(SpinLock::tryLock('a'));
unset($fiber);
Show::values(SpinLock::tryLock('a'));
?>
--EXPECT--
[false]
LogicException: inside
true
false
true
