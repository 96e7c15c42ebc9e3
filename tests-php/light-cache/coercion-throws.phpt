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
Show::attempt('key whose __toString throws', fn () => LightCache::set($key, 1));

set_error_handler(fn () => throw new LogicException('deprecated'));
Show::attempt('null key', fn () => LightCache::set(null, 1));
Show::attempt('fractional lifetime', fn () => LightCache::set('key', 1, 10.5));
Show::fact('entries', LightCache::getAll());
?>
--EXPECT--
key whose __toString throws: LogicException: no name
null key: LogicException: deprecated
fractional lifetime: LogicException: deprecated
entries: []
