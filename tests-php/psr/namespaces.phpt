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
Show::fact('each has its own value', array_map(fn (string $name) => (new CachePool($name))->getItem('a')->get(), $names));
Show::fact('clearing two leaves LightCache', (new CachePool('a'))->clear(), (new SimpleCache())->clear(), LightCache::get('a'));
foreach ($names as $index => $name) {
    Show::fact("namespace $index afterwards", array_map(fn ($item) => $item->get(), (new CachePool($name))->getItems(['a', 'b', 'ab'])));
}
?>
--EXPECT--
each has its own value: [0,1,2,3]
clearing two leaves LightCache: true true "state"
namespace 0 afterwards: {"a":null,"b":null,"ab":null}
namespace 1 afterwards: {"a":null,"b":null,"ab":null}
namespace 2 afterwards: {"a":2,"b":2,"ab":2}
namespace 3 afterwards: {"a":3,"b":3,"ab":3}
