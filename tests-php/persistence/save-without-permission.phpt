--TEST--
A save into a folder that is not writable gives false and a reason, and leaves the previous file
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('{"k": 1}');
chmod($file->folder, 0555);
echo $file->run(<<<'PHP'
    class_exists(Show::class);
    posix_setuid(65534);
    LightCache::set('k', 2);
    Show::fact('saved', LightCache::savePersistence());
    Show::fact('reason', LightCache::$last_error);
    LightCache::set('k', 1);
    PHP);
chmod($file->folder, 0755);
Show::fact('the file', $file->text());
?>
--EXPECT--
saved: false
reason: "saving DIR/_cache.json: cannot create a file in its folder: Permission denied (os error 13)"
the file: "{\"k\": 1}"
