--TEST--
A save that the disk refuses gives false and a reason, and leaves the previous file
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
    Show::fact('saved', LightCache::savePersistence());
    Show::fact('reason', LightCache::$last_error);
    LightCache::set('k', 1);
    PHP);
Show::fact('the file', $file->text());
Show::fact('the folder', $file->listing());
?>
--EXPECT--
saved: false
reason: "saving DIR/_cache.json: cannot write: File too large (os error 27)"
the file: "{\"k\": 1}"
the folder: ["_cache.json"]
