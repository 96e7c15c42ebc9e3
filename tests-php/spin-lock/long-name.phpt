--TEST--
A name that is too long gives a warning and no lock
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

$isLocked = SpinLock::tryLock(str_repeat('k', 20000));
Show::fact('tryLock', $isLocked);
?>
--EXPECTF--
Warning: zm_cache: cannot take the lock: the key or namespace is longer than %d bytes; shorten it in %s
tryLock: false
