--TEST--
getAll() sorts by key bytes, and its numeric keys work as in any array
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::values(LightCache::getAll());
foreach (['b', 'é', '9', 'ab', 'B', '10', 'a', '', '09', '-1'] as $index => $key) {
    LightCache::set($key, [$index]);
}
$all = LightCache::getAll();
Show::values(array_keys($all), $all[10], $all['9'], $all['é']);
?>
--EXPECT--
[]
["",-1,"09",10,9,"B","a","ab","b","é"] [5] [2] [1]
