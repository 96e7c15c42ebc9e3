--TEST--
A request may hold more values than it can be lent
--CGI--
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$value = fn (int $i): array => ['id' => $i, 'text' => str_pad("$i", 300, '.')];
$held = [];
for ($i = 0; $i < 20_000; $i++) {
    LightCache::set('key' . $i % 100, $value($i));
    $held[] = Hot::read(LightCache::get(...), 'key' . $i % 100);
}
Show::values($held === array_map($value, range(0, 19_999)));
?>
--EXPECT--
true
