--TEST--
A hook that throws makes a miss, and only the objects that were woken are destroyed
--CGI--
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval(<<<'PHP'
    class Waker {
        public static $destroyed = [];
        public function __construct(public $name) {}
        public function __wakeup() { $this->name === 'throws' && throw new Exception(); }
        public function __destruct() { self::$destroyed[] = $this->name; }
    }
    PHP);
$cache = new SimpleCache();
$cache->set('k', [new Waker('first'), new Waker('throws'), new Waker('last')]);
$observe = function () use ($cache): array {
    Waker::$destroyed = [];
    return ['read' => $cache->get('k', 'miss'), 'destroyed' => Waker::$destroyed];
};
foreach (Hot::coldAndHot($observe) as $heat => $observed) {
    Show::fact($heat, $observed);
}
?>
--EXPECT--
cold: {"read":"miss","destroyed":["first"]}
hot: {"read":"miss","destroyed":["first"]}
