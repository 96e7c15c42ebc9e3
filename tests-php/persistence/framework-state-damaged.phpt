--TEST--
A bad entry of the framework's state file gives a warning, and the others are imported
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
file_put_contents("$file->folder/.state.json", '{"expiring_light_cache": {"bad": {"value": 1}, "ok": {"expire": 4102444800, "value": 2}}}');
echo $file->run('Show::fact("entries", LightCache::getAll());');
?>
--EXPECT--
Warning: loading DIR/_cache.json: cannot import .state.json beside it: line 1: expected "expire" and "value"
entries: {"ok":2}
