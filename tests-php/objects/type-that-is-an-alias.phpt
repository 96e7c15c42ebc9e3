--TEST--
A property's type is checked in the reader, which may lack the writer's class_alias()
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval('class Real {} class Holder { public ?Alias $part = null; }');
$cache = new SimpleCache();
(new Fork(function () use ($cache): void {
    class_alias('Real', 'Alias');
    $holder = new Holder();
    $holder->part = new Real();
    $cache->set('key', $holder);
    apcu_store('key', $holder);
}))->result();
Show::fact('a pool', Hot::coldAndHot($cache->get(...), 'key', 'miss'));
Show::attempt('APCu', fn () => apcu_fetch('key'));
class_alias('Real', 'Alias');
Show::fact('with the alias', $cache->get('key')->part::class);
?>
--EXPECT--
a pool: {"cold":"miss","hot":"miss"}
APCu: TypeError: Cannot assign Real to property Holder::$part of type ?Alias
with the alias: "Real"
