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
Show::values(...$before);
time_sleep_until(time() + 2);

Show::values(LightCache::get('get'), LightCache::get('memoized'), LightCache::isset('isset'));
Show::values(LightCache::getExpire('expire'), LightCache::getExpireTS('expire'));
Show::values(LightCache::unset('unset'), LightCache::update('update', 1), LightCache::compareAndSwap('swap', 10, 1));
Show::values(LightCache::add('add', 1), LightCache::increment('increment'), LightCache::getExpire('increment'));
Show::values(LightCache::getAll());
?>
--EXPECT--
10 true
null null false
null null
false false false
true 1 -1
{"add":1,"increment":1}
