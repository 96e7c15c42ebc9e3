--TEST--
Locks are named, not re-entrant, and can be freed from any process
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

Show::values(SpinLock::init(512), SpinLock::lock('a'), SpinLock::tryLock('a'), SpinLock::tryLock("a\0b"));
Show::values(SpinLock::lock('a', 0.0), SpinLock::lock('a', timeout: 0.01), LightCache::getAll());
Show::values(Fork::map(1, fn () => [SpinLock::tryLock('a'), SpinLock::unlock('a'), SpinLock::unlock('a')]));
Show::values(SpinLock::lock('a', INF), SpinLock::unlock('a'), SpinLock::unlock('never'));
Show::outcome(fn () => SpinLock::lock('a', -1));
Show::outcome(fn () => SpinLock::lock('a', NAN));
Show::values(SpinLock::tryLock(str_repeat('k', 20000)));
?>
--EXPECTF--
true true false true
false false []
[[false,true,false]]
true true false
ValueError: ZM\Store\Lock\SpinLock::lock(): Argument #2 ($timeout) must be greater than or equal to 0
ValueError: ZM\Store\Lock\SpinLock::lock(): Argument #2 ($timeout) must be greater than or equal to 0

Warning: zm_cache: cannot take the lock: the key or namespace is longer than %d bytes in %s
false
