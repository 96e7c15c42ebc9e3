--TEST--
No hook runs for making or dropping an image
--CGI--
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval(<<<'PHP'
    class Counted {
        public static array $calls = [];
        public $list = [1, 2];
        static function note(string $hook) { self::$calls[$hook] = (self::$calls[$hook] ?? 0) + 1; }
        function __sleep() { self::note('sleep'); return ['list']; }
        function __wakeup() { self::note('wakeup'); }
        function __clone() { self::note('clone'); }
        function __destruct() { self::note('destruct'); }
    }
    PHP);
$cache = new SimpleCache();
$cache->set('key', new Counted());
Counted::$calls = [];
for ($read = 0; $read < 20; $read++) {
    $cache->get('key');
}
Show::fact('has an image', Status::get()['memory_images'] > 0);
Show::fact('hooks of 20 reads', Counted::$calls);
Counted::$calls = [];
$cache->delete('key');
Show::fact('hooks of dropping it', Counted::$calls);
?>
--EXPECT--
has an image: true
hooks of 20 reads: {"wakeup":20,"destruct":20}
hooks of dropping it: []
