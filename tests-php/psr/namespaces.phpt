--TEST--
Each namespace has its own keys, shared by both standards, and clear() keeps to it
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$names = ['', 'a', 'ab', "a\0:\xff"];
foreach ($names as $index => $name) {
    (new SimpleCache($name))->setMultiple(['b' => $index, 'a' => $index, 'ab' => $index]);
}
LightCache::set('a', 'state');
Show::values(array_map(fn (string $name) => (new CachePool($name))->getItem('a')->get(), $names));
Show::values((new CachePool('a'))->clear(), (new SimpleCache())->clear(), LightCache::get('a'));
foreach ($names as $name) {
    Show::values(array_map(fn ($item) => $item->get(), (new CachePool($name))->getItems(['a', 'b', 'ab'])));
}
?>
--EXPECT--
[0,1,2,3]
true true "state"
{"a":null,"b":null,"ab":null}
{"a":null,"b":null,"ab":null}
{"a":2,"b":2,"ab":2}
{"a":3,"b":3,"ab":3}
