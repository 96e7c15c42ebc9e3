--TEST--
An object that is coerced to a key lives until the call has ended
--FILE--
<?php

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$isStored = LightCache::set(new class () {
    public function __toString(): string
    {
        return str_repeat('k', 3);
    }

    public function __destruct()
    {
        Show::fact('value in the destructor', LightCache::get('kkk'));
    }
}, 'stored');
Show::fact('set', $isStored);
?>
--EXPECT--
value in the destructor: "stored"
set: true
