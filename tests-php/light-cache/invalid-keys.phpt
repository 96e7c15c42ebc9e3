--TEST--
A long, non-UTF-8 or NUL key is never truncated: writes give false and a reason, and reads miss
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$longest = str_repeat('k', 64);
LightCache::set($longest, 1);
LightCache::set('a', 1);

$writes = [
    fn ($key) => LightCache::set($key, 2),
    fn ($key) => LightCache::add($key, 2),
    fn ($key) => LightCache::update($key, 2),
    fn ($key) => LightCache::increment($key),
    fn ($key) => LightCache::compareAndSwap($key, 1, 2),
];
$keys = ["{$longest}x", str_repeat('猫', 22), str_repeat('k', 1 << 20), "a\0", "a\0b", "a\xff", "\xc0\x80", "\xed\xa0\x80"];
foreach ($keys as $key) {
    $refused = 0;
    foreach ($writes as $write) {
        LightCache::$last_error = '';
        $refused += (int) ($write($key) === false && stripos(LightCache::$last_error, 'key') !== false);
    }
    $reads = [LightCache::get($key), LightCache::isset($key), LightCache::getExpire($key), LightCache::getExpireTS($key)];
    Show::values($refused, $reads, LightCache::unset($key));
}
Show::values(LightCache::getAll() === ['a' => 1, $longest => 1]);
?>
--EXPECT--
5 [null,false,null,null] false
5 [null,false,null,null] false
5 [null,false,null,null] false
5 [null,false,null,null] false
5 [null,false,null,null] false
5 [null,false,null,null] false
5 [null,false,null,null] false
5 [null,false,null,null] false
true
