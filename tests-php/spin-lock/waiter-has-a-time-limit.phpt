--TEST--
A waiter honours the time limit
--FILE--
<?php

declare(strict_types=1);

use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

SpinLock::lock('a');
set_time_limit(1);
SpinLock::lock('a');
?>
--EXPECTF--
Fatal error: Maximum execution time of 1 second exceeded in %s
