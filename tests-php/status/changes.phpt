--TEST--
peek() counts no read, and delete() and clear() leave locks alone
--INI--
zm_cache.memory=16M
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Lock\OffloadLockShared;
use ZM\Cache\Leases;
use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

$keys = array_map(fn (int $i) => "User.$i", range(1000, 5999));
(new SimpleCache('users'))->setMultiple(array_fill_keys($keys, 1));
(new SimpleCache('pages'))->set('home', str_repeat('x', 3000));
LightCache::set('points', [1]);

SpinLock::lock('spin');
(new OffloadLockShared())->lock('report', 100);
(new Leases('app'))->acquire('job', 'me');

Show::fact('peek', Status::peek('light_cache', 'points'));
Show::fact('peek at an absent key', Status::peek('pools', 'home', default: 'none'));
Show::fact('hits and misses', Status::get()['hits'], Status::get()['misses']);
Show::fact('delete twice', Status::delete('light_cache', 'points'), Status::delete('light_cache', 'points'));
Show::fact('afterwards', LightCache::get('points'));
Show::fact('delete in a pool', Status::delete('pools', 'User.1000', 'users'));
Show::fact('clear it', Status::clear('pools', 'users'));
Show::fact('clear all pools', Status::clear('pools'));
Show::fact('clear APCu', Status::clear('apcu'));
Show::fact('entries', Status::get()['entries']);
Show::fact('locks left', count(Status::locks()));
Show::fact('faults in the table', Status::verify());
?>
--EXPECT--
peek: [1]
peek at an absent key: "none"
hits and misses: 0 0
delete twice: true false
afterwards: null
delete in a pool: true
clear it: 4999
clear all pools: 1
clear APCu: 0
entries: 0
locks left: 3
faults in the table: []
