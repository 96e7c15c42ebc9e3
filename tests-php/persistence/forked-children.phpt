--TEST--
A child that ends before its parent leaves the save to it
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
echo $file->run(<<<'PHP'
    Fork::map(3, fn (int $i) => LightCache::set("k$i", $i, -2));
    Show::values(file_exists($argv[1]));
    PHP);
Show::values($file->flat());
?>
--EXPECT--
false
{"k0":0,"k1":1,"k2":2}
