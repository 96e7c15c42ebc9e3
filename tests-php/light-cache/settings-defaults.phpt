--TEST--
The settings have their documented defaults, and a script cannot change them
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

foreach (['memory', 'light_cache.size', 'light_cache.max_strlen'] as $name) {
    Show::fact($name, ini_get("zm_cache.$name"));
    Show::fact('ini_set', ini_set("zm_cache.$name", '1'));
}
Show::fact('the table has 128 MB', LightCache::getMemoryUsage() === 128 << 20);
?>
--EXPECT--
memory: "128M"
ini_set: false
light_cache.size: "0"
ini_set: false
light_cache.max_strlen: "32768"
ini_set: false
the table has 128 MB: true
