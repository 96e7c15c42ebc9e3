--TEST--
getAll() sorts by key bytes, and its numeric keys work as in any array
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::fact('an empty table', LightCache::getAll());
foreach (['b', 'é', '9', 'ab', 'B', '10', 'a', '', '09', '-1'] as $index => $key) {
    LightCache::set($key, [$index]);
}
$all = LightCache::getAll();
Show::fact('keys', array_keys($all));
Show::fact('by the int 10', $all[10]);
Show::fact('by the string "9"', $all['9']);
Show::fact('by a UTF-8 key', $all['é']);
?>
--EXPECT--
an empty table: []
keys: ["",-1,"09",10,9,"B","a","ab","b","é"]
by the int 10: [5]
by the string "9": [2]
by a UTF-8 key: [1]
