--TEST--
Entries past the limits are reported, and stay in the file until the program sets or unmarks them
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$limits = ['size' => 2, 'max_strlen' => 8];
$long = str_repeat('k', 65);
$file = new PersistenceFile(json_encode(['a' => 1, 'big' => '123456789', 'c' => 3, 'd' => 4, $long => 5]));
echo $file->run('Show::fact("loaded", LightCache::getAll()); LightCache::unset("a");', $limits);
Show::fact('in the file after an unset', array_values($file->flat()));
$file->run('LightCache::set("big", "short"); LightCache::removePersistence("d");', ['size' => 1] + $limits);
Show::fact('in the file after a set and an unmarking', array_values($file->flat()));
?>
--EXPECTF--
Warning: loading DIR/_cache.json: these entries do not fit, and stay in the file: "big" (the value is longer than 8 bytes; raise zm_cache.light_cache.max_strlen), "d" (the table is full at 2 entries; raise zm_cache.light_cache.size), "%s" (a key has at most 64 bytes, and no NUL)
loaded: {"a":1,"c":3}
in the file after an unset: [null,"123456789",3,4,5]
in the file after a set and an unmarking: [null,"123456789",3,5]
