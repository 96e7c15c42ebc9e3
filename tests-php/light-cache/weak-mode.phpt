--TEST--
Without strict_types, arguments are coerced as for any built-in method
--FILE--
<?php

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$name = new class () {
    public function __toString(): string
    {
        return 'named';
    }
};
foreach ([10001, 1.5, true, $name] as $key) {
    Show::values(LightCache::set($key, 'value'), LightCache::get($key), LightCache::isset((string) $key));
}
$user = 42;
Show::values(LightCache::increment($user, '5'), LightCache::increment($user, 2.0), LightCache::increment($user, true), $user);
Show::values(LightCache::set('key', 1, '1000'), LightCache::getExpire('key') > 0);
Show::values(LightCache::increment($user, 1.5));
Show::values(LightCache::get(null));
Show::outcome(fn () => LightCache::get([]));
Show::outcome(fn () => LightCache::get(new stdClass()));
Show::outcome(fn () => LightCache::set('key', 1, 'soon'));
Show::outcome(fn () => LightCache::increment('key', 1e30));
?>
--EXPECTF--
true "value" true
true "value" true
true "value" true
true "value" true
5 7 8 42
true true

Deprecated: Implicit conversion from float 1.5 to int loses precision in %s on line %d
9

Deprecated: ZM\Store\LightCache::get(): Passing null to parameter #1 ($key) of type string is deprecated in %s on line %d
null
TypeError: ZM\Store\LightCache::get(): Argument #1 ($key) must be of type string, array given
TypeError: ZM\Store\LightCache::get(): Argument #1 ($key) must be of type string, stdClass given
TypeError: ZM\Store\LightCache::set(): Argument #3 ($expire) must be of type int, string given
TypeError: ZM\Store\LightCache::increment(): Argument #2 ($by) must be of type int, float given
