--TEST--
A holder that is killed or exits frees its waiters, and its child does not
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

$holder = new Fork(function (): void {
    SpinLock::lock('a');
    Fork::map(1, fn () => null);
    LightCache::set('held', true);
    sleep(100);
});
Wait::until(fn () => LightCache::get('held'), 'the holder');
$wait = fn () => LightCache::increment('waiting') && SpinLock::lock('a') && LightCache::increment('served');
$waiters = array_map(fn () => new Fork($wait), range(1, 3));
Wait::until(fn () => LightCache::get('waiting') === 3, 'the waiters');
Show::fact('lock while it is held', SpinLock::lock('a', 0.05));
Show::fact('waiters served meanwhile', LightCache::get('served'));
Show::fact("the holder's status", $holder->kill());
Show::fact('waiters served', array_map(fn (Fork $waiter) => $waiter->result(), $waiters));
Show::fact('lock after they have exited', SpinLock::tryLock('a'));
?>
--EXPECT--
lock while it is held: false
waiters served meanwhile: null
the holder's status: 137
waiters served: [true,true,true]
lock after they have exited: true
