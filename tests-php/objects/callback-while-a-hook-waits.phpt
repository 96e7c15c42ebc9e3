--TEST--
While a hook waits in a Fiber, other code unserializes lost classes as ever
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

@eval(<<<'PHP'
    class Waits implements Serializable {
        function serialize() {  return ''; }
        function unserialize($text) { Fiber::suspend(); }
    }
    PHP);
$cache = new SimpleCache();
$cache->set('key', new Waits());
$fiber = new Fiber(fn () => Show::fact('the read', $cache->get('key')::class));
$fiber->start();
Show::fact('unserialize_callback_func', (string) ini_get('unserialize_callback_func'));
Show::attempt('a lost class', fn () => unserialize('O:4:"Gone":0:{}')::class);
$fiber->resume();
?>
--EXPECT--
unserialize_callback_func: ""
a lost class: "__PHP_Incomplete_Class"
the read: "Waits"
