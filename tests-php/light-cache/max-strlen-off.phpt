--TEST--
With max_strlen=0 only memory limits a value
--INI--
error_log=/dev/null
zm_cache.memory=16M
zm_cache.light_cache.max_strlen=0
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$large = random_bytes(4 << 20);
Show::fact('4 MB', LightCache::set('key', $large));
Show::fact('17 MB', LightCache::set('key', str_repeat('x', 17 << 20)));
Show::fact('the error names the memory', str_contains(LightCache::$last_error, 'zm_cache.memory'));
Show::fact('the old value is kept', LightCache::get('key') === $large);
?>
--EXPECT--
4 MB: true
17 MB: false
the error names the memory: true
the old value is kept: true
