--TEST--
While a hook waits in a Fiber, other code has its serialize_precision, and the write keeps every digit
--INI--
serialize_precision=5
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

@eval(<<<'PHP'
    class Waits implements Serializable {
        function serialize() { Fiber::suspend(); return ''; }
        function unserialize($text) {  }
    }
    PHP);
$cache = new SimpleCache();
$fiber = new Fiber(fn () => $cache->set('key', [M_PI, new Waits(), M_E]));
$fiber->start();
Show::fact('meanwhile', ini_get('serialize_precision'), serialize(M_PI));
$fiber->resume();
Show::fact('afterwards', ini_get('serialize_precision'), serialize(M_PI));
[$before, , $after] = $cache->get('key');
Show::fact('every digit, before the hook and after it', $before === M_PI, $after === M_E);
?>
--EXPECT--
meanwhile: "5" "d:3.1416;"
afterwards: "5" "d:3.1416;"
every digit, before the hook and after it: true true
