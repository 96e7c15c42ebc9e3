--TEST--
A write into a remembered copy reaches no later read, however often the array was read before
--EXTENSIONS--
ffi
--INI--
ffi.enable=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\ForeignCode;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new SimpleCache();
foreach ([0, 5000] as $padding) {
    $stored = ['timeout' => ['sec' => 2.5], 'padding' => range(0, $padding)];
    $cache->setMultiple(['array' => $stored, 'object' => (object) $stored]);
    foreach (['array', 'object'] as $key) {
        [$wrong, $held] = [0, []];
        foreach ([1, 2, 3, 50, 2000, 1, 2000] as $reads) {
            for ($i = 0; $i < $reads; $i++) {
                $value = (array) $cache->get($key);
                $wrong += (int) ($value['timeout'] !== $stored['timeout']);
            }
            ForeignCode::convertToString($held[] = $value['timeout'], 'sec');
        }
        $inChild = (new Fork(fn () => (array) $cache->get($key) === $stored))->result();
        Show::values($wrong, (array) $cache->get($key) === $stored, $inChild, array_unique($held, SORT_REGULAR));
    }
}
?>
--EXPECT--
0 true true [{"sec":"2.5"}]
0 true true [{"sec":"2.5"}]
0 true true [{"sec":"2.5"}]
0 true true [{"sec":"2.5"}]
