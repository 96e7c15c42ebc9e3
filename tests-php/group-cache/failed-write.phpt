--TEST--
A value that GroupCache cannot store takes the old one with it
--INI--
error_log=/dev/null
zm_cache.memory=2M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\GroupCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new GroupCache('app');
foreach (['a closure' => fn () => 1, 'too large' => str_repeat('x', 3 << 20)] as $label => $value) {
    $writes = [
        'set' => fn () => $cache->set('g', 'k', $value),
        'replace' => fn () => $cache->replace('g', 'k', $value),
        'update' => fn () => $cache->update('g', 'k', fn () => $value),
        'add' => fn () => $cache->add('g', 'k', $value),
    ];
    foreach ($writes as $name => $write) {
        $cache->set('g', 'k', 'old');
        echo "$label, $name: ";
        Show::values($write(), $cache->get('g', 'k'));
    }
}
?>
--EXPECT--
a closure, set: false null
a closure, replace: null null
a closure, update: null null
a closure, add: false "old"
too large, set: false null
too large, replace: null null
too large, update: null null
too large, add: false "old"
