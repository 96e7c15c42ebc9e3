--TEST--
Every read has objects of its own; hooks may throw, change the value and use the cache; depth is as for unserialize()
--CGI--
--INI--
zm_cache.memory=8M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval(<<<'PHP'
    class Hooked {
        public static $onSleep, $onWakeup, $destroyed = [];
        public function __construct(public $name, public $inner = null) {}
        public function __sleep() { (self::$onSleep ?? fn () => 0)($this); return ['name', 'inner']; }
        public function __wakeup() { (self::$onWakeup ?? fn () => 0)($this); }
        public function __destruct() { self::$destroyed[] = $this->name; }
    }
    PHP);
$cache = new SimpleCache();
$cache->set('k', (object) ['list' => [1], 'date' => new DateTime('2026-01-01 UTC')]);
$first = $cache->get('k');
$first->list[] = 2;
$first->date->modify('+1 day');
Show::values($cache->get('k')->list, $cache->get('k')->date->format('j'), $cache->get('k') === $cache->get('k'));

// What was walked is freed, and other values come to lie there.
$outer = (object) ['before' => [str_repeat('a', 3)], 'hooked' => new Hooked('h'), 'after' => null];
Hooked::$onSleep = function () use ($outer, $cache): void {
    $outer->before = $outer->hooked = null;
    $cache->set('inner', [(object) [str_repeat('b', 3)]]);
};
Show::values($cache->set('k', $outer), $cache->get('k'), $cache->get('inner'));

// ArrayObject changes the very array that it gave to be stored.
$list = new ArrayObject(['a' => new Hooked('h'), 'b' => [1], 'c' => 'text']);
Hooked::$onSleep = function () use ($list): void {
    unset($list['b']);
    array_map($list->append(...), range(1, 100));
};
Show::values($cache->set('k', $list), array_keys((array) $cache->get('k')), ZM\Cache\Status::verify());
Hooked::$onSleep = null;

$randomizer = new Random\Randomizer(new Random\Engine\Mt19937(1));
Show::values($cache->set('k', $randomizer), $cache->get('k')->nextInt() === $randomizer->nextInt());
// As a graph, this would not fit the table.
$rows = (object) ['rows' => array_map(fn (int $i) => ['id' => $i], range(1, 50_000))];
Show::values($cache->set('k', $rows), $cache->get('k') == $rows);

$value = [new Hooked('first'), new Hooked('throws'), new Hooked('last')];
$cache->set('k', $value);
Hooked::$onWakeup = fn (Hooked $object) => $object->name === 'throws' && throw new Exception();
Hooked::$destroyed = [];
Show::values($cache->get('k', 'miss'), Hooked::$destroyed);

$chain = fn (int $length) => array_reduce(range(1, $length), fn ($next) => (object) ['next' => $next]);
foreach ([100, 512, 513, 1000] as $length) {
    Show::values($cache->set("c$length", $chain($length)), serialize($cache->get("c$length")) === serialize($chain($length)));
}
ini_set('unserialize_max_depth', '99');
Show::values(@$cache->get('c100', 'miss'));
?>
--EXPECT--
[1] "1" false
true {"before":["aaa"],"hooked":{"name":"h","inner":null},"after":null} [{"0":"bbb"}]
true ["a","b","c"] []
true true
true true
"miss" ["first"]
true true
true true
true true
true true
"miss"
