--TEST--
What a table held and saved, a table of the same size loads, however full it was
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

foreach (['1, 3600' => 'counters', 'str_repeat("x", $count % 700), -2' => 'persistent strings'] as $arguments => $kind) {
    $ini = [
        'zm_cache.memory' => '2M',
        'zm_cache.light_cache.persistence_path' => TempDir::create() . '/cache.json',
        'zm_cache.light_cache.size' => 0,
        'error_log' => '/dev/null',
    ];
    $held = Php::run(<<<PHP
        use ZM\\Store\\LightCache;
        try {
            for (\$count = 0; @LightCache::set("key:\$count", $arguments); \$count++);
        } catch (Exception) {
        }
        LightCache::savePersistence();
        echo count(LightCache::getAll());
        PHP, $ini)->output();
    $load = fn (string $memory) => Php::run(
        'echo count(ZM\Store\LightCache::getAll());',
        ['zm_cache.memory' => $memory, 'display_errors' => 0] + $ini,
    )->stdout;
    Show::fact("$kind: many, all loaded, and not in a smaller one", $held > 1000, $load('2M') === $held, $load('1M') < $held);
}
?>
--EXPECT--
counters: many, all loaded, and not in a smaller one: true true true
persistent strings: many, all loaded, and not in a smaller one: true true true
