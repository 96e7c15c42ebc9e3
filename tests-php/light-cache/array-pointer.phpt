--TEST--
An array is read from its start, wherever its pointer stood
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$list = ['a', 'b', 'c'];
next($list);
LightCache::set('list', $list);
Show::fact('read', array_map(current(...), Hot::coldAndHot(LightCache::get(...), 'list')));
Show::fact('written', current($list));
?>
--EXPECT--
read: {"cold":"a","hot":"a"}
written: "b"
