--TEST--
A memory cache removes its expired entries as it grows
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Cache\OffloadCacheMemory;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new OffloadCacheMemory();
$cache->set('lasting', 'kept', 3600);
for ($i = 0; $i < 5000; $i++) {
    $cache->set("key $i", 'value', 0.000001);
}
Show::fact('it stays small', strlen(serialize($cache)) < 50_000);
Show::fact('a live entry', $cache->get('lasting'));
?>
--EXPECT--
it stays small: true
a live entry: "kept"
