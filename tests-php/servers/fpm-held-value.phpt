--TEST--
Values that a request holds stay intact while others overwrite their keys a million times
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

// The segment is far smaller than what is written, so the slow request may hold back only what it has read.
$fpm = new Fpm(['zm_cache.memory' => '16M', 'zm_cache.light_cache.max_strlen' => 0] + Php::opcache(), workers: 3);
$hold = $fpm->page('require "' . __DIR__ . '/../support/autoload.php";' . <<<'PHP'
    use ZM\Store\LightCache;
    $make = fn (): array => [array_map(fn ($i) => ['id' => $i, 'path' => "/items/$i"], range(1, 1000)), str_repeat('held', 5000)];
    array_map(LightCache::set(...), ['rows', 'text'], $make());
    $held = [ZM\Cache\Test\Hot::read(LightCache::get(...), 'rows'), LightCache::get('text')];
    LightCache::set('holding', true);
    while (!LightCache::get('overwritten')) {
        usleep(5000);
    }
    echo json_encode([$held === $make(), LightCache::get('rows') !== $held[0]]), "\n";
    PHP);
$overwrite = $fpm->page(<<<'PHP'
    use ZM\Store\LightCache;
    for ($stored = $i = 0; $i < 10_000; $i++) {
        $text = str_repeat('x', 300 + $i % 2000);
        $stored += LightCache::set('rows', [['id' => $i, 'path' => $text]]) && LightCache::set('text', $text);
    }
    echo $stored;
    PHP);
$isHolding = $fpm->page('echo ZM\Store\LightCache::get("holding");');

$holder = $fpm->send($hold);
Wait::until(fn () => $fpm->get($isHolding), 'the first request to read');
Show::fact('overwrites', array_sum(array_map(fn ($response) => $response->json(), $fpm->getMany($overwrite, 100, 2))));
$fpm->get($fpm->page('ZM\Store\LightCache::set("overwritten", true);'));
echo 'intact, and replaced: ', $holder->response()->text();
Show::fact('crashes', $fpm->crashes());
?>
--EXPECT--
overwrites: 1000000
intact, and replaced: [true,true]
crashes: []
