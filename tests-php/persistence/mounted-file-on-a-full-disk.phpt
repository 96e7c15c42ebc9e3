--TEST--
A file that is a mount point stays as it was when the disk is full
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessMounts();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('');
echo $file->runMounted('mkdir disk; mount -t tmpfs -o size=16k none disk; echo {} >disk/f; mount --bind disk/f $file', <<<'PHP'
    LightCache::set('k', str_repeat('x', 30000), -2);
    Show::fact('saved', LightCache::savePersistence());
    Show::fact('reason', LightCache::$last_error);
    Show::fact('the file', file_get_contents($argv[1]));
    LightCache::removePersistence('k');
    PHP);
?>
--EXPECT--
saved: false
reason: "saving DIR/_cache.json: cannot write: No space left on device (os error 28)"
the file: "{}\n"
