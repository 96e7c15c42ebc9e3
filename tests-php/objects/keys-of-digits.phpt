--TEST--
A string key of digits becomes what unserialize() makes of it
--CGI--
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

// Only so does such a key stay a string. PHP 8.5 deprecates it.
$withStringKeys = fn (string $json): array => (@new ArrayObject(json_decode($json)))->getArrayCopy();
$beside = $withStringKeys('{"5": "string", "a": 1}');
$beside[5] = 'int';
$arrays = [
    'digits' => $withStringKeys('{"5": "five", "-3": 1}'),
    'beside the same int' => $beside,
    'the extremes' => $withStringKeys('{"-9223372036854775808": 1, "9223372036854775807": 2, "9223372036854775808": 3}'),
    'not quite ints' => $withStringKeys('{"05": 1, "-0": 2, "5 ": 3, "+5": 4}'),
    'after a map with the int' => [[5 => 1, 'a' => 2], $withStringKeys('{"5": 1, "a": 2}')],
    'in an object' => (object) ['inner' => $withStringKeys('{"5": "five"}'), '7' => 1],
];
$cache = new SimpleCache();
foreach ($arrays as $name => $array) {
    $cache->set('key', $array);
    $expected = serialize(unserialize(serialize($array)));
    Show::fact($name, array_map(fn ($read) => serialize($read) === $expected, Hot::coldAndHot($cache->get(...), 'key')));
}
?>
--EXPECT--
digits: {"cold":true,"hot":true}
beside the same int: {"cold":true,"hot":true}
the extremes: {"cold":true,"hot":true}
not quite ints: {"cold":true,"hot":true}
after a map with the int: {"cold":true,"hot":true}
in an object: {"cold":true,"hot":true}
