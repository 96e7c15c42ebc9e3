--TEST--
A table that is full still saves, and a file larger than the table loses nothing
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
$small = ['zm_cache.memory' => '1M'];
$count = (int) $file->run('for ($i = 0; LightCache::set("k$i", str_repeat("x", 100), -2); $i++); echo $i;', $small);
Show::values($count > 1000, count($file->flat()) === $count);

// The second leaves no room to track changes, and then a value that may never have been loaded is kept.
foreach ([5000, 60_000] as $count) {
    $members = array_fill_keys(array_map(fn (int $i): string => "k$i", range(1, $count)), str_repeat('x', 200));
    $file->write(json_encode($members));
    $output = $file->run('LightCache::unset("k1"); LightCache::savePersistence(); LightCache::set("k10", 1);', $small);
    $changed = array_diff_assoc($file->flat(), $members);
    Show::values(str_contains($output, 'raise zm_cache.memory'), count($file->flat()), $changed);
}
?>
--EXPECT--
true true
true 5000 {"k1":null,"k10":1}
true 60000 {"k10":1}
