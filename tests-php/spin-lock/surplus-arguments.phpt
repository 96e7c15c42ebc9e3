--TEST--
Surplus arguments are ignored as on the framework's class
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

Show::fact('init', SpinLock::init(1, 1, 0));
Show::fact('lock', SpinLock::lock('a', null, 0));
Show::fact('tryLock', SpinLock::tryLock('a', 0));
Show::fact('unlock', SpinLock::unlock('a', 0));
Show::fact('arguments that transaction passes on', SpinLock::transaction('a', fn () => func_num_args(), 0));
?>
--EXPECT--
init: true
lock: true
tryLock: false
unlock: true
arguments that transaction passes on: 0
