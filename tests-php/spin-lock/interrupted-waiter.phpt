--TEST--
A waiter honours signal handlers and the time limit
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

SpinLock::lock('a');
pcntl_async_signals(true);
pcntl_signal(SIGALRM, fn () => throw new RuntimeException('alarm'));
pcntl_alarm(1);
Show::outcome(fn () => SpinLock::lock('a'));
set_time_limit(1);
SpinLock::lock('a');
?>
--EXPECTF--
RuntimeException: alarm

Fatal error: Maximum execution time of 1 second exceeded in %s
