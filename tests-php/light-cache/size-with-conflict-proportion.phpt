--TEST--
With hash_conflict_proportion, init() makes room for what the framework's table held
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

foreach ([[1, 0.6], [100, 0], [512, 0.6], [512, 5], [1000, 0.35]] as [$size, $proportion]) {
    array_map(LightCache::unset(...), array_keys(LightCache::getAll()));
    LightCache::init(['size' => $size, 'hash_conflict_proportion' => $proportion]);
    for ($held = 0; LightCache::set("k$held", 1); $held++) {
    }
    Show::values($held);
}
LightCache::init(['size' => 0, 'hash_conflict_proportion' => 0.6]);
Show::values(LightCache::set('more', 1));

$file = new PersistenceFile(json_encode(range(1, 804)));
echo $file->run(<<<'PHP'
    $config = ['size' => 512, 'hash_conflict_proportion' => 0.6, 'persistence_path' => $argv[1]];
    Show::values(LightCache::init($config), count(LightCache::getAll()), LightCache::set('new', 1));
    PHP, ['persistence_path' => '']);
?>
--EXPECT--
103
154
820
1024
1383
true
true 804 true
