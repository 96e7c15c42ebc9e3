--TEST--
An array is read from its start, wherever its pointer stood
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$list = ['a', 'b', 'c'];
next($list);
LightCache::set('list', $list);
$read = LightCache::get('list');
Show::values(current($read), current($list));
?>
--EXPECT--
"a" "b"
