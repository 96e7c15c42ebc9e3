--TEST--
A timeout that is negative or not a number throws
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

Show::attempt('negative', fn () => SpinLock::lock('a', -1));
Show::attempt('NAN', fn () => SpinLock::lock('a', NAN));
?>
--EXPECT--
negative: ValueError: ZM\Store\Lock\SpinLock::lock(): Argument #2 ($timeout) must be greater than or equal to 0
NAN: ValueError: ZM\Store\Lock\SpinLock::lock(): Argument #2 ($timeout) must be greater than or equal to 0
