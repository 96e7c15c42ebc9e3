--TEST--
size is rounded up to a power of two, and limits new keys only
--INI--
error_log=/dev/null
zm_cache.light_cache.size=100
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

for ($count = 0; $count < 1000 && LightCache::set("key$count", $count);) {
    $count++;
}
Show::fact('entries that fit', $count);
Show::fact('the error names size', str_contains(LightCache::$last_error, 'size'));
Show::fact('add', LightCache::add('new', 1));
Show::fact('increment', LightCache::increment('new'));
Show::fact('the refused key', LightCache::get('new'));
Show::fact('overwrite', LightCache::set('key0', ['larger']));
Show::fact('increment of a present key', LightCache::increment('key1'));
Show::fact('WorkerCache', WorkerCache::set('new', 1));
Show::fact('unset', LightCache::unset('key2'));
Show::fact('a write in its place', LightCache::set('new', 1));
Show::fact('one more', LightCache::set('newer', 1));
Show::fact('entries', count(LightCache::getAll()));
?>
--EXPECT--
entries that fit: 128
the error names size: true
add: false
increment: false
the refused key: null
overwrite: true
increment of a present key: 2
WorkerCache: true
unset: true
a write in its place: true
one more: false
entries: 128
