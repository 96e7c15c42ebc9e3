--TEST--
The settings have their documented defaults, and a script cannot change them
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

foreach (['memory', 'light_cache.size', 'light_cache.max_strlen'] as $name) {
    Show::values($name, ini_get("zm_cache.$name"), ini_set("zm_cache.$name", '1'));
}
Show::values(LightCache::getMemoryUsage() === 128 << 20);
?>
--EXPECT--
"memory" "128M" false
"light_cache.size" "0" false
"light_cache.max_strlen" "32768" false
true
