--TEST--
A lease has one owner, outlasts its process, and survives eviction
--INI--
zm_cache.memory=2M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Leases;
use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

$leases = new Leases('app');
echo "owners\n";
(new Fork(fn () => $leases->acquire('job', "ann\0") && posix_kill(getmypid(), SIGKILL)))->wait();
Show::values($leases->owner('job'), $leases->acquire('job', "ann\0"), $leases->release('job', 'ann'), $leases->renew('job', 'bob', 1));
Show::values((new Leases())->acquire('job', ''), (new Leases())->owner('job'), SpinLock::tryLock('job'), SpinLock::unlock('job'));

echo "a full table\n";
$cache = new SimpleCache('app');
array_map(fn (int $i) => $cache->set("key$i", str_repeat('x', 1000)), range(1, 5000));
Show::values(Status::get()['evictions'] > 0, $cache->clear(), LightCache::getAll(), Status::get()['locks']);
Show::values($leases->release('job', "ann\0"), $leases->owner('job'), $leases->forceRelease('job'));

echo "lifetimes\n";
Show::values($leases->acquire('kept', 'ann', 100), $leases->renew('kept', 'ann'), $leases->acquire('brief', 'ann'), $leases->renew('brief', 'ann', 0.01));
Wait::until(fn () => $leases->acquire('brief', 'bob', 100), 'the lease to end');
Show::values($leases->release('brief', 'ann'), $leases->owner('brief'), array_column(Status::locks(), 'expires', 'key')['kept']);

echo "long names\n";
$long = str_repeat('n', 100_000);
Show::values($leases->acquire("{$long}1", 'ann'), $leases->acquire("{$long}2", 'bob'), $leases->owner("{$long}1"), (new Leases($long))->acquire('', 'eve'));
Show::values($leases->forceRelease("{$long}1"), $leases->clear(), array_column(Status::locks(), 'key'));

echo "one at a time\n";
Fork::map(4, function (int $worker) use ($leases): void {
    for ($i = 0; $i < 300; $i++) {
        Wait::until(fn () => $leases->acquire('count', "$worker"), 'the lease');
        LightCache::set('count', LightCache::get('count') + 1);
        $leases->release('count', "$worker");
    }
});
Show::values(LightCache::get('count'), Status::verify());

Show::outcome(fn () => $leases->acquire('job', 'ann', 0));
Show::outcome(fn () => $leases->acquire('job', str_repeat('o', 4 << 20)));
$noTable = ['zm_cache.shm_path' => TempDir::create() . '/absent/table'];
Show::values(str_contains(Php::run('(new ZM\Cache\Leases())->acquire("a", "b");', $noTable)->stdout, 'cannot use leases: no shared memory'));
?>
--EXPECT--
owners
"ann\u0000" false false false
true "" true true
a full table
true true [] 2
true null false
lifetimes
true true true true
false "bob" null
long names
true true "ann" true
true null ["job",""]
one at a time
1200 []
ValueError: ZM\Cache\Leases::acquire(): Argument #3 ($ttl) must be greater than 0, or null
ZM\Cache\Exception\CacheException: cannot use leases: the value is larger than the shared memory; raise zm_cache.memory
true
