--TEST--
An exception thrown while an argument is coerced reaches the caller, and nothing is stored
--FILE--
<?php

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$key = new class () {
    public function __toString(): string
    {
        throw new LogicException('no name');
    }
};
Show::outcome(fn () => LightCache::set($key, 1));

set_error_handler(fn () => throw new LogicException('deprecated'));
Show::outcome(fn () => LightCache::set(null, 1));
Show::outcome(fn () => LightCache::set('key', 1, 10.5));
Show::values(LightCache::getAll());
?>
--EXPECT--
LogicException: no name
LogicException: deprecated
LogicException: deprecated
[]
