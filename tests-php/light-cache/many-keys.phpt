--TEST--
A process that reads very many keys again sees them move and go
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$expected = [
    'new' => fn (int $i) => $i,
    'moved' => fn (int $i) => "moved $i",
    'half are gone' => fn (int $i) => $i % 2 ? null : "moved $i",
];
$keys = range(1, 100_000);
foreach ($expected as $step => $valueOf) {
    array_map(fn (int $i) => $valueOf($i) === null ? LightCache::unset("$i") : LightCache::set("$i", $valueOf($i)), $keys);
    Show::fact("wrong when $step", array_filter($keys, fn (int $i) => LightCache::get("$i") !== $valueOf($i)));
}
?>
--EXPECT--
wrong when new: []
wrong when moved: []
wrong when half are gone: []
