--TEST--
An object that is coerced to a key lives until the call has ended
--FILE--
<?php

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::values(LightCache::set(new class () {
    public function __toString(): string
    {
        return str_repeat('k', 3);
    }

    public function __destruct()
    {
        Show::values(LightCache::get('kkk'));
    }
}, 'stored'));
?>
--EXPECT--
"stored"
true
