--TEST--
A closure that comes after a hook is refused, and the hook is called once
--INI--
error_log=/dev/null
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval('class Counted { public static $sleeps = 0; function __sleep() { self::$sleeps++; return []; } }');
$value = [new Counted(), fn () => 1];

Show::fact('a pool', (new SimpleCache())->set('key', $value), Counted::$sleeps);
Counted::$sleeps = 0;
try {
    apcu_store('key', $value);
} catch (Exception $exception) {
    Show::fact('APCu', $exception->getMessage(), Counted::$sleeps);
}
?>
--EXPECT--
a pool: false 1
APCu: "Serialization of 'Closure' is not allowed" 1
