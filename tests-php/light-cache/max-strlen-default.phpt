--TEST--
A string may have 32,768 bytes; a longer one gives false, names the setting and keeps the old value
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$longest = str_repeat('x', 32768);
Show::values(LightCache::set('key', $longest));
$writes = [
    fn () => LightCache::set('key', "$longest!"),
    fn () => LightCache::update('key', "$longest!"),
    fn () => LightCache::compareAndSwap('key', $longest, "$longest!"),
    fn () => LightCache::add('absent', "$longest!"),
];
foreach ($writes as $write) {
    LightCache::$last_error = '';
    Show::values($write(), str_contains(LightCache::$last_error, 'max_strlen'));
}
Show::values(LightCache::getAll() === ['key' => $longest]);
?>
--EXPECT--
true
false true
false true
false true
false true
true
