--TEST--
get() returns the latest value, and null for an absent key
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::values(LightCache::get('key'));
foreach ([1, 'text', ['a' => [1.0]], false, null, 2] as $value) {
    Show::values(LightCache::set('key', $value), LightCache::get('key'));
}
Show::values(LightCache::get('Key'), LightCache::get('key '));
?>
--EXPECT--
null
true 1
true "text"
true {"a":[1.0]}
true false
true null
true 2
null null
