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
Show::fact('the folder after a plain write', $file->listing());
$file->run('LightCache::set("k", [1], -2);');
// The second name keeps the inode from being used again.
link($file->path, "$file->folder/before");
echo $file->run(<<<'PHP'
    LightCache::set('k', [1], -2);
    LightCache::set('plain', 1);
    $start = time();
    Show::fact('time of the last save', Status::get()['last_save_time']);
    Show::fact('saved', LightCache::savePersistence());
    Show::fact('the time is renewed', Status::get()['last_save_time'] >= $start);
    PHP);
Show::fact('the same inode', fileinode($file->path) === fileinode("$file->folder/before"));
Show::fact('in the file', $file->flat());
?>
--EXPECT--
the folder after a plain write: []
time of the last save: null
saved: true
the time is renewed: true
the same inode: true
in the file: {"k":[1]}
