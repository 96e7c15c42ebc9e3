--TEST--
Methods work as callables, through Reflection and with arguments that are references
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

[$key, $value] = ['key', ['value']];
Show::values(call_user_func_array([LightCache::class, 'set'], [&$key, &$value]));
Show::values(array_map('ZM\Store\LightCache::get', ['key', 'absent']), LightCache::get(...)('key'));
Show::values((new ReflectionMethod(LightCache::class, 'get'))->invoke(null, 'key'), LightCache::GET('key'));
?>
--EXPECT--
true
[["value"],null] ["value"]
["value"] ["value"]
