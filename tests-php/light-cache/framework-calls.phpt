--TEST--
Surplus arguments and loose types work as on the framework's classes, with strict_types too
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;
use ZM\Store\Lock\SpinLock;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
Show::values(LightCache::init(['persistence_path' => $file->path], 1), LightCache::get('k', 'default'));
Show::values(LightCache::set('k', 1, -1, 0), LightCache::update('k', 2, 60), LightCache::get('k', 'default'));
Show::values(LightCache::isset('k', 0), LightCache::getExpire('k', 0), LightCache::getExpireTS('k', 0));
Show::values(LightCache::getAll(0), LightCache::getMemoryUsage(0) > 0, LightCache::unset('k', new stdClass()));
Show::values(LightCache::addPersistence(123456, 0), LightCache::addPersistence(7), LightCache::removePersistence(7, 0));
Show::values(LightCache::set('123456', 'user'), LightCache::savePersistence(true), $file->flat());
Show::outcome(fn () => LightCache::addPersistence([]));
LightCache::init(['persistence_path' => '']);

Show::values(SpinLock::init(1, 1, 0), SpinLock::lock('a', null, 0), SpinLock::tryLock('a', 0), SpinLock::unlock('a', 0));
Show::values(SpinLock::transaction('a', fn () => func_num_args(), 0));

foreach ([null, false, true, 5.0, -7.9] as $i => $key) {
    $same = @array_key_first([$key => 1]);
    Show::values($same, WorkerCache::set($key, $i, 1, 0), WorkerCache::add($key, 10, 'yes', 0), WorkerCache::get($same));
    Show::values(WorkerCache::get($key, 'default'), WorkerCache::unset($key, null, 0), WorkerCache::get($same));
}
Show::values(WorkerCache::set(1e30, [1]), WorkerCache::hasKey('1.0E+30', 0, 0));
foreach (['add', 'sub'] as $method) {
    Show::values(WorkerCache::set('n', null), WorkerCache::$method('n', 3), WorkerCache::get('n'));
}
?>
--EXPECT--
true null
true true 2
true -1 -1
{"k":2} true true
true true true
true true {"123456":"user"}
TypeError: ZM\Store\LightCache::addPersistence(): Argument #1 ($key) must be of type string, array given
true true false true
0
"" true true 10
10 true null
0 true true 11
11 true null
1 true true 12
12 true null
5 true true 13
13 true null
-7 true true 14
14 true null
true true
true true 3
true true -3
