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
    Show::fact('saved by a child', file_exists($argv[1]));
    PHP);
Show::fact('in the file after the parent', $file->flat());
?>
--EXPECT--
saved by a child: false
in the file after the parent: {"k0":0,"k1":1,"k2":2}
