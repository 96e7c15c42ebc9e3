--TEST--
An array's next key is the same cold and lent
--CGI--
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$shortened = [1, 2, 3];
unset($shortened[2]);
$emptied = [7 => 1];
unset($emptied[7]);
$map = ['a' => 1, 9 => 2];
unset($map[9]);
$arrays = ['shortened' => $shortened, 'emptied' => $emptied, 'map' => $map, 'negative' => [-5 => 1], 'empty' => []];
$nextKeys = fn (array $arrays): array => array_map(function (array $array): int {
    $array[-9] = 'lowest';
    $array[] = 'next';
    return array_key_last($array);
}, $arrays);
$wrong = fn (array $expected, array $reads): array => array_keys(
    array_filter($reads, fn ($read) => $nextKeys((array) $read) !== $nextKeys($expected)),
);

$cache = new SimpleCache();
$cache->setMultiple(['array' => $arrays, 'object' => (object) $arrays]);
apcu_store('array', $arrays);
$unserialized = unserialize(serialize($arrays));
Show::fact('reads of a pool that do not keep it', $wrong($arrays, Hot::coldAndHot($cache->get(...), 'array')));
Show::fact('reads of an object unlike unserialize()', $wrong($unserialized, Hot::coldAndHot($cache->get(...), 'object')));
Show::fact('reads of APCu unlike unserialize()', $wrong($unserialized, Hot::coldAndHot(apcu_fetch(...), 'array')));
?>
--EXPECT--
reads of a pool that do not keep it: []
reads of an object unlike unserialize(): []
reads of APCu unlike unserialize(): []
