--TEST--
Reading a large table does not pull it into the process
--INI--
memory_limit=32M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

for ($i = 0; $i < 3000; $i++) {
    LightCache::set("key$i", str_pad("$i", 30_000));
}
for ($right = $i = 0; $i < 3000; $i++) {
    $right += (int) (Hot::read(LightCache::get(...), "key$i") === str_pad("$i", 30_000) && LightCache::isset("key$i"));
}
Show::values($right);
?>
--EXPECT--
3000
