--TEST--
Nothing is written when nothing that is saved has changed
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
$file->run('LightCache::set("plain", 1);');
Show::values($file->listing());
$file->run('LightCache::set("k", [1], -2);');
// The second name keeps the inode from being used again.
link($file->path, "$file->folder/before");
echo $file->run(<<<'PHP'
    LightCache::set('k', [1], -2);
    LightCache::set('plain', 1);
    $start = time();
    Show::values(Status::get()['last_save_time'], LightCache::savePersistence());
    Show::values(Status::get()['last_save_time'] >= $start);
    PHP);
Show::values(fileinode($file->path) === fileinode("$file->folder/before"), $file->flat());
?>
--EXPECT--
[]
null true
true
true {"k":[1]}
