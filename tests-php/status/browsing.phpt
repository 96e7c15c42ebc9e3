--TEST--
counters(), summary(), scan(), locks(), delete() and clear() show and change what is in the table
--INI--
zm_cache.memory=16M
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Lock\OffloadLockShared;
use ZM\Cache\Leases;
use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

$keys = array_map(fn (int $i) => "User.$i", range(1000, 5999));
(new SimpleCache('users'))->setMultiple(array_fill_keys($keys, 1));
(new SimpleCache('pages'))->set('home', str_repeat('x', 3000));
LightCache::set('points', [1]);

echo "counters\n";
Show::values(array_keys(array_diff_key(Status::get(), Status::counters())), Status::counters()['spaces'] === Status::get()['spaces']);

echo "summary\n";
$summary = Status::summary(60);
Show::values(array_keys($summary), $summary['pools']['estimated'], array_keys($summary['pools']['namespaces']));
Show::values($summary['pools']['namespaces'] == Status::get()['namespaces'], array_map(fn ($row) => $row['entries'], $summary['pools']['sizes']));
['pools' => $hasty] = Status::summary(0);
Show::values($hasty['estimated'], $hasty['entries'], $hasty['namespaces']['users']['entries'] > 4500);

echo "scan\n";
$all = function (int $limit, string $contains = '', ?string $namespace = null): array {
    for ($found = [], $pages = 0, $cursor = 0; $cursor !== null; $pages++) {
        ['entries' => $entries, 'cursor' => $cursor] = Status::scan('pools', $cursor, $limit, $contains, $namespace);
        $found = [...$found, ...array_column($entries, 'key')];
    }
    sort($found);
    return [$found, $pages];
};
Show::values($all(100)[0] === [...$keys, 'home'], $all(100)[1] > 45, $all(1, 'user.599')[0] === array_slice($keys, -10));
Show::values($all(10, namespace: 'pages')[0], $all(10, namespace: '')[0], Status::scan('pools', PHP_INT_MAX));

echo "locks\n";
SpinLock::lock('spin');
(new OffloadLockShared())->lock('report', 100);
(new Leases('app'))->acquire('job', 'me');
$dead = new Fork(fn () => SpinLock::lock('of the dead') && posix_kill(getmypid(), SIGKILL));
$dead->wait();
Show::values(...array_map(fn ($lock) => [$lock['kind'], $lock['namespace'], $lock['key'], $lock['expires'] > time()], Status::locks()));
Show::values(count(Status::locks(2)));

echo "changes\n";
Show::values(Status::peek('light_cache', 'points'), Status::peek('pools', 'home', default: 'none'), Status::get()['hits'], Status::get()['misses']);
Show::values(Status::delete('light_cache', 'points'), Status::delete('light_cache', 'points'), LightCache::get('points'));
Show::values(Status::delete('pools', 'User.1000', 'users'), Status::clear('pools', 'users'), Status::clear('pools'), Status::clear('apcu'));
Show::values(Status::get()['entries'], count(Status::locks()), Status::verify());

Show::outcome(fn () => Status::scan('pools', -1));
Show::outcome(fn () => Status::scan('pools', limit: 0));
Show::outcome(fn () => Status::summary(NAN));
Show::outcome(fn () => Status::clear('locks'));
?>
--EXPECT--
counters
["namespaces"] true
summary
["light_cache","worker_cache","pools","offload"] false ["users","pages"]
true {"64":5000,"4096":1}
true 5001 true
scan
true true true
["home"] [] {"entries":[],"cursor":null}
locks
["lease","app","job",false] ["offload","","report",true] ["spin_lock","","spin",false]
2
changes
[1] "none" 0 0
true false null
true 4999 1 0
0 3 []
ValueError: ZM\Cache\Status::scan(): Argument #2 ($cursor) must be greater than or equal to 0
ValueError: ZM\Cache\Status::scan(): Argument #3 ($limit) must be greater than or equal to 1
ValueError: ZM\Cache\Status::summary(): Argument #1 ($timeLimit) must be greater than or equal to 0
ValueError: ZM\Cache\Status::clear(): Argument #1 ($space) must be one of light_cache, worker_cache, pools, offload, apcu, origin
