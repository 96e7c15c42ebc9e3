--TEST--
A lock that was taken from a transaction is left to its new holder
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

SpinLock::transaction('a', fn () => SpinLock::unlock('a') && SpinLock::lock('a'));
Show::fact('the new holder still has it', SpinLock::unlock('a'));
?>
--EXPECT--
the new holder still has it: true
