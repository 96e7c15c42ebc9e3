--TEST--
A file larger than the table loses nothing
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
$small = ['zm_cache.memory' => '1M'];
// The second leaves no room to track changes, and then a value that may never have been loaded is kept.
foreach ([5000, 60_000] as $count) {
    $members = array_fill_keys(array_map(fn (int $i): string => "k$i", range(1, $count)), str_repeat('x', 200));
    $file->write(json_encode($members));
    $output = $file->run('LightCache::unset("k1"); LightCache::savePersistence(); LightCache::set("k10", 1);', $small);
    $changed = array_diff_assoc($file->flat(), $members);
    Show::fact("$count keys, advice given", str_contains($output, 'raise zm_cache.memory'));
    Show::fact('keys in the file', count($file->flat()));
    Show::fact('changed', $changed);
}
?>
--EXPECT--
5000 keys, advice given: true
keys in the file: 5000
changed: {"k1":null,"k10":1}
60000 keys, advice given: true
keys in the file: 60000
changed: {"k10":1}
