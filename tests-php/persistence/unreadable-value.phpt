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
Show::fact('in the file', $file->flat());
Show::fact('kept as typed', str_contains($file->text(), $typed));
?>
--EXPECT--
in the file: {"key":null,"other":1}
kept as typed: true
