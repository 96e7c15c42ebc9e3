--TEST--
Methods work as callables, through Reflection and with arguments that are references
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

[$key, $value] = ['key', ['value']];
Show::fact('call_user_func_array', call_user_func_array([LightCache::class, 'set'], [&$key, &$value]));
Show::fact('callable string', array_map('ZM\Store\LightCache::get', ['key', 'absent']));
Show::fact('closure', LightCache::get(...)('key'));
Show::fact('Reflection', (new ReflectionMethod(LightCache::class, 'get'))->invoke(null, 'key'));
Show::fact('name in capitals', LightCache::GET('key'));
?>
--EXPECT--
call_user_func_array: true
callable string: [["value"],null]
closure: ["value"]
Reflection: ["value"]
name in capitals: ["value"]
