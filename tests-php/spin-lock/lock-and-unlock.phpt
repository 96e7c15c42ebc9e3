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

Show::fact('init', SpinLock::init(512));
Show::fact('lock', SpinLock::lock('a'));
Show::fact('tryLock of a held lock', SpinLock::tryLock('a'));
Show::fact('tryLock of another name', SpinLock::tryLock("a\0b"));
Show::fact('lock without waiting', SpinLock::lock('a', 0.0));
Show::fact('lock with a timeout', SpinLock::lock('a', timeout: 0.01));
Show::fact("LightCache's entries", LightCache::getAll());
Show::fact("a child's tryLock, unlock and second unlock", Fork::map(1, fn () => [SpinLock::tryLock('a'), SpinLock::unlock('a'), SpinLock::unlock('a')]));
Show::fact('lock without a limit', SpinLock::lock('a', INF));
Show::fact('unlock', SpinLock::unlock('a'));
Show::fact('unlock of a lock never taken', SpinLock::unlock('never'));
?>
--EXPECT--
init: true
lock: true
tryLock of a held lock: false
tryLock of another name: true
lock without waiting: false
lock with a timeout: false
LightCache's entries: []
a child's tryLock, unlock and second unlock: [[false,true,false]]
lock without a limit: true
unlock: true
unlock of a lock never taken: false
