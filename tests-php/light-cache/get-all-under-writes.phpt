--TEST--
getAll() misses no entry while others are written
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$keys = array_map(fn (int $i) => "key$i", range(1000, 1499));
array_map(fn (string $key) => LightCache::set($key, [$key]), $keys);
$writer = new Fork(function () use ($keys): never {
    for ($i = 0;; $i++) {
        LightCache::set($keys[$i % 500], [$keys[$i % 500], $i]);
        $i % 4000 < 2000 ? LightCache::set('other' . $i % 2000, [0]) : LightCache::unset('other' . $i % 2000);
    }
});
Wait::until(fn () => count(LightCache::get('key1000')) === 2, 'the writer');
for ($whole = $i = 0; $i < 200; $i++) {
    $whole += (int) (array_column(array_slice(LightCache::getAll(), 0, 500), 0) === $keys);
}
Show::fact('complete listings', $whole);
Show::fact("the writer's status", $writer->kill());
?>
--EXPECT--
complete listings: 200
the writer's status: 137
