--TEST--
Any UTF-8 of up to 64 bytes is a key of its own
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$keys = ['', ' ', '0', '00', 'a/b:{c}', "line\n", '积分', str_repeat('猫', 21) . 'x', str_repeat('🐱', 16)];
foreach (range(1, 64) as $length) {
    array_push($keys, str_repeat('k', $length), str_repeat('k', $length - 1) . 'z');
}
foreach ($keys as $index => $key) {
    LightCache::set($key, $index);
}
Show::fact('each has its own value', array_map(LightCache::get(...), $keys) === array_keys($keys));
Show::fact('entries', count(LightCache::getAll()));
?>
--EXPECT--
each has its own value: true
entries: 137
