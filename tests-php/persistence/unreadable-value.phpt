--TEST--
A value that cannot be read stays in the file exactly as it was typed
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$typed = "[\n    \"base64:not base64\"\n]";
$file = new PersistenceFile('{"key": null, "__zm_cache__": {"version": 1, "escaped": {"key": ' . $typed . '}}}');
$file->run('LightCache::set("other", 1, -2);');
Show::values($file->flat(), str_contains($file->text(), $typed));
?>
--EXPECT--
{"key":null,"other":1} true
