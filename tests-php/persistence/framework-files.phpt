--TEST--
The framework's files load whole, and its state file is imported once and left alone
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile(file_get_contents(__DIR__ . '/fixtures/framework/_cache.json'));
copy(__DIR__ . '/fixtures/framework/.state.json', $state = "$file->folder/.state.json");
[$text, $flat] = [$file->text(), $file->flat()];
$all = unserialize($file->run('echo serialize(LightCache::getAll());'));
$expected = array_filter($flat, fn ($value) => $value !== null) + ['cooldown_10001' => ['left' => 3]];
ksort($expected, SORT_STRING);
Show::values($all === $expected, count($all), $file->text() === $text);

echo $file->run('Show::values(LightCache::getExpireTS("cooldown_10001"), LightCache::unset("cooldown_10001"));');
echo $file->run('Show::values(LightCache::get("cooldown_10001"));');
ksort($flat, SORT_STRING);
Show::values($file->flat() === $flat, md5_file($state) === md5_file(__DIR__ . '/fixtures/framework/.state.json'));

unlink($file->path);
file_put_contents($state, '{"expiring_light_cache": {"bad": {"value": 1}, "ok": {"expire": 4102444800, "value": 2}}}');
echo $file->run('Show::values(LightCache::getAll());');
?>
--EXPECT--
true 8 true
4102444800 true
null
true true
Warning: loading DIR/_cache.json: cannot import .state.json beside it: line 1: expected "expire" and "value"
{"ok":2}
