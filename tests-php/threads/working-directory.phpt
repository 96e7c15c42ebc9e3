--TEST--
A relative persistence_path starts at the thread's own working directory
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessThreadSafe();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apache;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

chmod($folder = TempDir::create(), 0777);
$apache = new Apache(processes: 1, threads: 4);
echo 'set and saved: ';
readfile($apache->page(<<<PHP
    use ZM\\Store\\LightCache;
    chdir('$folder');
    LightCache::init(['persistence_path' => 'cache.json']);
    echo json_encode([LightCache::set('key', 1, -2), LightCache::savePersistence()]), "\\n";
    PHP));
Show::fact("the file's value, exit status, faults", json_decode(file_get_contents("$folder/cache.json"))->key, $apache->stop(), $apache->faults());
?>
--EXPECT--
set and saved: [true,true]
the file's value, exit status, faults: 1 0 []
