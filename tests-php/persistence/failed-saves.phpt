--TEST--
A save that cannot be written gives false and a reason, and leaves the previous file
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('{"k": 1}');
echo $file->run(<<<'PHP'
    LightCache::set('k', str_repeat('x', 30000));
    pcntl_signal(SIGXFSZ, SIG_IGN);
    posix_setrlimit(POSIX_RLIMIT_FSIZE, 10000, -1);
    Show::values(LightCache::savePersistence(), LightCache::$last_error);
    LightCache::set('k', 1);
    PHP);
Show::values($file->text(), $file->listing());

chmod($file->folder, 0555);
echo $file->run(<<<'PHP'
    class_exists(Show::class);
    posix_setuid(65534);
    LightCache::set('k', 2);
    Show::values(LightCache::savePersistence(), LightCache::$last_error);
    LightCache::set('k', 1);
    PHP);
chmod($file->folder, 0755);

echo $file->run(<<<'PHP'
    LightCache::set('k', 3, -2);
    Show::values(LightCache::savePersistence(), LightCache::$last_error);
    mkdir(dirname($argv[1]) . '/later');
    Show::values(LightCache::savePersistence());
    PHP, ['persistence_path' => "$file->folder/later/cache.json"]);
Show::values($file->text());
?>
--EXPECT--
false "saving DIR/_cache.json: cannot write: File too large (os error 27)"
"{\"k\": 1}" ["_cache.json"]
false "saving DIR/_cache.json: cannot create a file in its folder: Permission denied (os error 13)"
false "saving DIR/later/cache.json: cannot open its folder: No such file or directory (os error 2)"
true
"{\"k\": 1}"
