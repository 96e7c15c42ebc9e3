--TEST--
With hash_conflict_proportion, init() makes room for what the framework's table held
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

foreach ([[1, 0.6], [100, 0], [512, 0.6], [512, 5], [1000, 0.35]] as [$size, $proportion]) {
    array_map(LightCache::unset(...), array_keys(LightCache::getAll()));
    LightCache::init(['size' => $size, 'hash_conflict_proportion' => $proportion]);
    for ($held = 0; LightCache::set("k$held", 1); $held++) {
    }
    Show::fact("size $size, proportion $proportion", $held);
}
LightCache::init(['size' => 0, 'hash_conflict_proportion' => 0.6]);
Show::fact('a write with size 0', LightCache::set('more', 1));
?>
--EXPECT--
size 1, proportion 0.6: 103
size 100, proportion 0: 154
size 512, proportion 0.6: 820
size 512, proportion 5: 1024
size 1000, proportion 0.35: 1383
a write with size 0: true
