--TEST--
init() applies limits and loads the file, a second call loses and revives nothing, and a new path saves the old file
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('{"kept": 1, "changed": 2, "gone": 3, "live": 4}');
$config = ['size' => 5, 'max_strlen' => '10', 'auto_save_interval' => 0];
$config['persistence_path'] = basename($file->path);
chdir($file->folder);
LightCache::set('live', 'newer');
Show::fact('init', LightCache::init($config));
Show::fact('entries', LightCache::getAll());
LightCache::set('changed', 20);
LightCache::unset('gone');
Show::fact('init again, in two children', Fork::map(2, fn (int $i) => LightCache::init(['max_strlen' => 11] + $config)));
Show::fact('entries', LightCache::getAll());
Show::fact('11 bytes fit', LightCache::set('s', str_repeat('x', 11)));
Show::fact('12 bytes fit', LightCache::set('s', str_repeat('x', 12)));
for ($i = 0; LightCache::set("k$i", 1); $i++) {
}
Show::fact('entries that fit', count(LightCache::getAll()));

chdir('/');
$other = new PersistenceFile();
Show::fact('init with another path', LightCache::init(['persistence_path' => $other->path]));
Show::fact('saved', LightCache::savePersistence());
Show::fact('the old file', $file->flat());
Show::fact('the new file has the same', $other->flat() === $file->flat());
Show::fact('init with an empty path', LightCache::init(['persistence_path' => '']));
Show::fact('saved', LightCache::savePersistence());
?>
--EXPECT--
init: true
entries: {"changed":2,"gone":3,"kept":1,"live":"newer"}
init again, in two children: [true,true]
entries: {"changed":20,"kept":1,"live":"newer"}
11 bytes fit: true
12 bytes fit: false
entries that fit: 8
init with another path: true
saved: true
the old file: {"changed":20,"gone":null,"kept":1,"live":"newer"}
the new file has the same: true
init with an empty path: true
saved: false
