--TEST--
Entries past the limits are reported, stay in the file, and load once they fit
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$long = str_repeat('k', 65);
$file = new PersistenceFile(json_encode(['a' => 1, 'big' => '123456789', 'c' => 3, 'd' => 4, $long => 5]));
$limits = ['size' => 2, 'max_strlen' => 8];
echo $file->run('Show::values(LightCache::getAll()); LightCache::unset("a");', $limits);
Show::values(array_values($file->flat()));
$file->run('LightCache::set("big", "short"); LightCache::removePersistence("d");', ['size' => 1] + $limits);
Show::values(array_values($file->flat()));

$file = new PersistenceFile('{"a": "123456789", "b": 1}');
echo $file->run(<<<'PHP'
    LightCache::unset('b');
    Show::values(LightCache::init(['max_strlen' => 9]), LightCache::getAll());
    PHP, $limits);
?>
--EXPECTF--
Warning: loading DIR/_cache.json: these entries do not fit, and stay in the file: "big" (the value is longer than 8 bytes; raise zm_cache.light_cache.max_strlen), "d" (the table is full at 2 entries; raise zm_cache.light_cache.size), "%s" (a key has at most 64 bytes, and no NUL)
{"a":1,"c":3}
[null,"123456789",3,4,5]
[null,"123456789",3,5]
Warning: loading DIR/_cache.json: these entries do not fit, and stay in the file: "a" (%s)
true {"a":"123456789"}
