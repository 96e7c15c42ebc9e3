--TEST--
A string may have 32,768 bytes; a longer one gives false, names the setting and keeps the old value
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$longest = str_repeat('x', 32768);
Show::fact('the longest string', LightCache::set('key', $longest));
$writes = [
    'set' => fn () => LightCache::set('key', "$longest!"),
    'update' => fn () => LightCache::update('key', "$longest!"),
    'compareAndSwap' => fn () => LightCache::compareAndSwap('key', $longest, "$longest!"),
    'add' => fn () => LightCache::add('absent', "$longest!"),
];
foreach ($writes as $name => $write) {
    LightCache::$last_error = '';
    Show::fact($name, $write());
    Show::fact('names the setting', str_contains(LightCache::$last_error, 'max_strlen'));
}
Show::fact('the old value is kept', LightCache::getAll() === ['key' => $longest]);
?>
--EXPECT--
the longest string: true
set: false
names the setting: true
update: false
names the setting: true
compareAndSwap: false
names the setting: true
add: false
names the setting: true
the old value is kept: true
