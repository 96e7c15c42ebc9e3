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
    Show::fact(get_debug_type($key) . ' key, set', LightCache::set($key, 'value'));
    Show::fact('get', LightCache::get($key));
    Show::fact('isset by its text', LightCache::isset((string) $key));
}
$user = 42;
Show::fact('by a numeric string', LightCache::increment($user, '5'));
Show::fact('by a whole float', LightCache::increment($user, 2.0));
Show::fact('by a bool', LightCache::increment($user, true));
Show::fact("the caller's variable", $user);
Show::fact('lifetime as a string', LightCache::set('key', 1, '1000'));
Show::fact('has a deadline', LightCache::getExpire('key') > 0);
Show::fact('by a fraction', LightCache::increment($user, 1.5));
Show::fact('a null key', LightCache::get(null));
?>
--EXPECTF--
int key, set: true
get: "value"
isset by its text: true
float key, set: true
get: "value"
isset by its text: true
bool key, set: true
get: "value"
isset by its text: true
class@anonymous key, set: true
get: "value"
isset by its text: true
by a numeric string: 5
by a whole float: 7
by a bool: 8
the caller's variable: 42
lifetime as a string: true
has a deadline: true

Deprecated: Implicit conversion from float 1.5 to int loses precision in %s on line %d
by a fraction: 9

Deprecated: ZM\Store\LightCache::get(): Passing null to parameter #1 ($key) of type string is deprecated in %s on line %d
a null key: null
