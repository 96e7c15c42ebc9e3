--TEST--
Of several processes that add() a key, one wins
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$won = Fork::map(4, fn (int $child) => array_filter(range(1, 20_000), fn (int $i) => LightCache::add("key$i", $child)));
$kept = 0;
foreach ($won as $child => $keys) {
    $kept += count(array_filter($keys, fn (int $i) => LightCache::get("key$i") === $child));
}
Show::fact('adds that succeeded', count(array_merge(...$won)));
Show::fact('keys with the value of their winner', $kept);
?>
--EXPECT--
adds that succeeded: 20000
keys with the value of their winner: 20000
