--TEST--
A write fails if what __serialize made throws as it is destroyed
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval(<<<'PHP'
    class Grumpy { function __destruct() { throw new Exception(); } }
    class Makes {
        function __serialize() { return [new Grumpy()]; }
        function __unserialize($data) {}
    }
    PHP);
$cache = new SimpleCache();
$cache->set('key', 'old');

Show::attempt('stored', fn () => $cache->set('key', new Makes()));
Show::fact('value', $cache->get('key'));
?>
--EXPECT--
stored: false
value: "old"
