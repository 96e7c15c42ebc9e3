--TEST--
A lock outlasts its process, a full table and flush(), and only its owner releases it
--EXTENSIONS--
mbstring
--INI--
zm_cache.memory=2M
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Laravel::application();

$owner = (new Fork(fn () => ($lock = Cache::lock('import', 600))->get() ? $lock->owner() : null))->result();
array_map(fn (int $i) => Cache::put("key:$i", str_repeat('x', 1000), 600), range(1, 5000));
Show::fact('evicted and flushed', [Status::get()['evictions'] > 0, Cache::flush()]);
Show::fact('it is no entry', Cache::get('import'));
Show::fact('another takes, releases, refreshes', [Cache::lock('import')->get(), Cache::lock('import')->release(), Cache::restoreLock('import', 'other')->refresh()]);
Show::attempt('another waits', fn () => Cache::lock('import')->block(0));
Show::fact('its owner refreshes', [Cache::restoreLock('import', $owner)->refresh(6000), Status::locks()[0]['expires'] > time() + 5000]);
Show::fact('its owner releases', Cache::restoreLock('import', $owner)->release());
Show::fact('the next', [Cache::lock('import')->get(fn () => 'ran'), Status::locks()]);
?>
--EXPECT--
evicted and flushed: [true,true]
it is no entry: null
another takes, releases, refreshes: [false,false,false]
another waits: Illuminate\Contracts\Cache\LockTimeoutException: 
its owner refreshes: [true,true]
its owner releases: true
the next: ["ran",[]]
