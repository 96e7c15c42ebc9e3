--TEST--
Every method treats an expired entry as absent
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

// Entries rightly expire if the second ends in between, so try until it does not.
do {
    $second = time();
    foreach (['get', 'isset', 'expire', 'unset', 'update', 'swap', 'add', 'increment', 'untouched'] as $key) {
        LightCache::set($key, 10, 1);
    }
    LightCache::set('memoized', Samples::rows(10), 1);
    $before = [count(LightCache::getAll()), LightCache::get('memoized') === Samples::rows(10)];
} while (time() !== $second);
Show::fact('entries before', $before[0]);
Show::fact('array before', $before[1]);
time_sleep_until(time() + 2);

Show::fact('get', LightCache::get('get'));
Show::fact('get of an array that was read', LightCache::get('memoized'));
Show::fact('isset', LightCache::isset('isset'));
Show::fact('getExpire', LightCache::getExpire('expire'));
Show::fact('getExpireTS', LightCache::getExpireTS('expire'));
Show::fact('unset', LightCache::unset('unset'));
Show::fact('update', LightCache::update('update', 1));
Show::fact('compareAndSwap', LightCache::compareAndSwap('swap', 10, 1));
Show::fact('add', LightCache::add('add', 1));
Show::fact('increment', LightCache::increment('increment'));
Show::fact('its seconds left', LightCache::getExpire('increment'));
Show::fact('entries', LightCache::getAll());
?>
--EXPECT--
entries before: 10
array before: true
get: null
get of an array that was read: null
isset: false
getExpire: null
getExpireTS: null
unset: false
update: false
compareAndSwap: false
add: true
increment: 1
its seconds left: -1
entries: {"add":1,"increment":1}
