--TEST--
A hook may have ArrayObject change the very array that it gave to be stored
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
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
$list = new ArrayObject(['a' => new Sleeper('h'), 'b' => [1], 'c' => 'text']);
Sleeper::$onSleep = function () use ($list): void {
    unset($list['b']);
    array_map($list->append(...), range(1, 100));
};
Show::fact('stored', $cache->set('k', $list));
Show::fact('keys', array_keys((array) $cache->get('k')));
Show::fact('faults in the table', Status::verify());
?>
--EXPECT--
stored: true
keys: ["a","b","c"]
faults in the table: []
