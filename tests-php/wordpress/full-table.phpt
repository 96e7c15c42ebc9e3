--TEST--
An edit shows at once in a table that evicts all the time, and in one that has no room for it
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$machine = (new Site())->machine(ini: ['zm_cache.memory' => '2M']);
foreach (['one', 'two', 'three'] as $word) {
    $machine->shows();
    $machine->run('for ($i = 0; $i < 1500; $i++) { wp_cache_set(uniqid("", true), str_repeat("x", 1000), "crawler"); }');
    $machine->shows();
    $machine->run(Site::edit($word));
    echo 'evicting: ', $machine->shows(), "\n";
}
echo 'has evicted: ';
Show::values($machine->run('return ZM\Cache\Status::counters()["evictions"] > 0;'));

$machine->run('update_option("too_large", str_repeat("x", 3 << 20), true);' . Site::edit('large'));
echo 'with options larger than the table: ', $machine->shows(), "\n";
?>
--EXPECT--
evicting: name one, post one
evicting: name two, post two
evicting: name three, post three
has evicted: true
with options larger than the table: name large, post large
