--TEST--
A table that is full still saves
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
$small = ['zm_cache.memory' => '1M'];
$count = (int) $file->run('for ($i = 0; LightCache::set("k$i", str_repeat("x", 100), -2); $i++); echo $i;', $small);
Show::fact('holds over 1,000', $count > 1000);
Show::fact('all are saved', count($file->flat()) === $count);
?>
--EXPECT--
holds over 1,000: true
all are saved: true
