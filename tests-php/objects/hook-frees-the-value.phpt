--TEST--
A hook may free what has been walked, and use the cache
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval(<<<'PHP'
    class Sleeper {
        public static $onSleep;
        public function __construct(public $name, public $inner = null) {}
        public function __sleep() { (self::$onSleep)(); return ['name', 'inner']; }
    }
    PHP);
$cache = new SimpleCache();
$outer = (object) ['before' => [str_repeat('a', 3)], 'hooked' => new Sleeper('h'), 'after' => null];
Sleeper::$onSleep = function () use ($outer, $cache): void {
    $outer->before = $outer->hooked = null;
    // This comes to lie where those were.
    $cache->set('inner', [(object) [str_repeat('b', 3)]]);
};
Show::fact('stored', $cache->set('k', $outer));
Show::fact('the value', $cache->get('k'));
Show::fact("the hook's own", $cache->get('inner'));
?>
--EXPECT--
stored: true
the value: {"before":["aaa"],"hooked":{"name":"h","inner":null},"after":null}
the hook's own: [{"0":"bbb"}]
