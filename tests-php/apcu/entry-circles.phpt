--TEST--
Callbacks that wait for each other in a circle all end
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Entries;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

foreach ([2, 3] as $size) {
    $next = fn (int $i) => fn () => Entries::await("all of $size") ? [apcu_entry("$size." . ($i + 1) % $size, fn () => 'inner')] : null;
    $children = array_map(fn (int $i) => Entries::computer("$size.$i", $next($i)), range(0, $size - 1));
    apcu_store("all of $size", true);
    Show::fact("results in a circle of $size", count(array_filter(Entries::results($children), is_array(...))));
}
?>
--EXPECT--
results in a circle of 2: 2
results in a circle of 3: 3
