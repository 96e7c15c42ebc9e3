--TEST--
A long, non-UTF-8 or NUL key is never truncated: writes give false and a reason, and reads miss
--INI--
error_log=/dev/null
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
$keys = [
    '65 bytes' => "{$longest}x",
    '22 wide characters' => str_repeat('猫', 22),
    'a megabyte' => str_repeat('k', 1 << 20),
    'NUL at the end' => "a\0",
    'NUL inside' => "a\0b",
    'a stray byte' => "a\xff",
    'an overlong form' => "\xc0\x80",
    'a surrogate' => "\xed\xa0\x80",
];
foreach ($keys as $name => $key) {
    $refused = 0;
    foreach ($writes as $write) {
        LightCache::$last_error = '';
        $refused += (int) ($write($key) === false && stripos(LightCache::$last_error, 'key') !== false);
    }
    $reads = [LightCache::get($key), LightCache::isset($key), LightCache::getExpire($key), LightCache::getExpireTS($key)];
    Show::fact("$name, writes refused", $refused);
    Show::fact('reads', $reads);
    Show::fact('unset', LightCache::unset($key));
}
Show::fact('the valid keys are untouched', LightCache::getAll() === ['a' => 1, $longest => 1]);
?>
--EXPECT--
65 bytes, writes refused: 5
reads: [null,false,null,null]
unset: false
22 wide characters, writes refused: 5
reads: [null,false,null,null]
unset: false
a megabyte, writes refused: 5
reads: [null,false,null,null]
unset: false
NUL at the end, writes refused: 5
reads: [null,false,null,null]
unset: false
NUL inside, writes refused: 5
reads: [null,false,null,null]
unset: false
a stray byte, writes refused: 5
reads: [null,false,null,null]
unset: false
an overlong form, writes refused: 5
reads: [null,false,null,null]
unset: false
a surrogate, writes refused: 5
reads: [null,false,null,null]
unset: false
the valid keys are untouched: true
