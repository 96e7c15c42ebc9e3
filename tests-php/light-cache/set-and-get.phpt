--TEST--
get() returns the latest value, and null for an absent key
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::fact('absent', LightCache::get('key'));
foreach ([1, 'text', ['a' => [1.0]], false, null, 2] as $value) {
    Show::fact('set', LightCache::set('key', $value));
    Show::fact('get', LightCache::get('key'));
}
Show::fact('another case', LightCache::get('Key'));
Show::fact('a trailing space', LightCache::get('key '));
?>
--EXPECT--
absent: null
set: true
get: 1
set: true
get: "text"
set: true
get: {"a":[1.0]}
set: true
get: false
set: true
get: null
set: true
get: 2
another case: null
a trailing space: null
