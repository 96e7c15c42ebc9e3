--TEST--
counters() is get() without the namespaces
--INI--
zm_cache.memory=16M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$keys = array_map(fn (int $i) => "User.$i", range(1000, 5999));
(new SimpleCache('users'))->setMultiple(array_fill_keys($keys, 1));
(new SimpleCache('pages'))->set('home', str_repeat('x', 3000));
LightCache::set('points', [1]);

Show::fact('what counters() leaves out', array_keys(array_diff_key(Status::get(), Status::counters())));
Show::fact('its spaces are those of get()', Status::counters()['spaces'] === Status::get()['spaces']);
?>
--EXPECT--
what counters() leaves out: ["namespaces"]
its spaces are those of get(): true
