--TEST--
An array counts its strings' bytes plus one for each element
--INI--
error_log=/dev/null
zm_cache.light_cache.max_strlen=100
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$text = fn (int $length): string => str_repeat('x', $length);
$shapes = [
    'one string' => fn (int $size) => [$text($size - 1)],
    'ints' => fn (int $size) => array_fill(0, $size, PHP_INT_MAX),
    'nested' => fn (int $size) => [[[$text($size - 3)]]],
    'one string twice' => fn (int $size) => [...array_fill(0, 2, $text(40)), $text($size - 83)],
    'one array twice' => fn (int $size) => [...array_fill(0, 2, [$text(40)]), $text($size - 85)],
];
foreach ($shapes as $name => $make) {
    Show::values($name, LightCache::set('key', $make(100)), LightCache::set('key', $make(101)));
    LightCache::get('key') === $make(100) or print "not stored\n";
}
$map = [$text(45) => $text(48)];
Show::values(strlen(json_encode($map)), LightCache::set('key', $map));
?>
--EXPECT--
"one string" true false
"ints" true false
"nested" true false
"one string twice" true false
"one array twice" true false
100 true
