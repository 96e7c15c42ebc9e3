--TEST--
compareAndSwap() compares by ===
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$values = [null, false, true, 0, 1, 1.0, 0.0, -0.0, NAN, '', '1', '1.0', [], [1], ['1'], [1 => 1], [[0.0]], [[-0.0]]];
array_push($values, ['a' => 1, 'b' => 2], ['b' => 2, 'a' => 1], Samples::rows(30), Samples::rows(30, 1));
$agreed = 0;
foreach ($values as $stored) {
    foreach ([...$values, new stdClass()] as $expected) {
        LightCache::set('key', $stored);
        $swapped = LightCache::compareAndSwap('key', $expected, 'new');
        $agreed += (int) ($swapped === ($stored === $expected) && $swapped === (LightCache::get('key') === 'new'));
    }
}
Show::fact('every pair agrees with ===', $agreed === count($values) * (count($values) + 1));
Show::fact('swap of an absent key', LightCache::compareAndSwap('absent', 1, 2));
Show::fact('its value', LightCache::get('absent'));
?>
--EXPECT--
every pair agrees with ===: true
swap of an absent key: false
its value: null
