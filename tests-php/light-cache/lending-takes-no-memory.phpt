--TEST--
In a web request, long strings and arrays that are read often are read without a copy
--CGI--
--INI--
zm_cache.light_cache.max_strlen=0
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('rows', Samples::rows(5000));
LightCache::set('text', str_repeat('x', 1 << 20));
Hot::read(LightCache::get(...), 'rows');
$before = memory_get_usage();
$held = [LightCache::get('rows'), LightCache::get('text')];
Show::values(memory_get_usage() - $before < 16384, count($held[0]), strlen($held[1]));
?>
--EXPECT--
true 5000 1048576
