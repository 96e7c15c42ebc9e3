--TEST--
transaction() returns the result and frees the lock, on a throw too
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

Show::fact("the function's result, a tryLock inside", SpinLock::transaction('a', fn () => [SpinLock::tryLock('a')]));
Show::attempt('a throw', fn () => SpinLock::transaction('a', fn () => throw new LogicException('inside')));
Show::fact('free after it', SpinLock::tryLock('a'));
?>
--EXPECT--
the function's result, a tryLock inside: [false]
a throw: LogicException: inside
free after it: true
