--TEST--
A waiter honours signal handlers
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

SpinLock::lock('a');
pcntl_async_signals(true);
pcntl_signal(SIGALRM, fn () => throw new RuntimeException('alarm'));
Show::attempt('the wait', fn () => [pcntl_alarm(1), SpinLock::lock('a')]);
?>
--EXPECT--
the wait: RuntimeException: alarm
