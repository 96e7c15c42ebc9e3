--TEST--
References that a hook leaves out cost nothing, and those that it brings in call no hook twice
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval(<<<'PHP'
    enum Suit { case Hearts; }
    class Label {
        public $services;
        function __sleep() { return []; }
    }
    class Gives {
        public static int $calls = 0;
        public $data;
        function __construct(private ?Closure $make) {}
        function __serialize() { self::$calls++; return ($this->make)(); }
        function __unserialize($data) { $this->data = $data; }
    }
    PHP);
$cache = new SimpleCache();
$size = fn (string $key): int => array_column(Status::keys('pools'), 'memory', 'key')[$key];

$session = ['user' => 1];
$label = new Label();
$cache->set('without', [$label, Samples::rows(100)]);
$label->services = [&$session, &$session];
$cache->set('with', [$label, Samples::rows(100)]);
Show::fact('left out, it is packed all the same', $size('with') < $size('without') + 32);

$twice = fn (mixed $value): Closure => fn (): array => ['before', &$value, 'between', &$value, $value];
$makers = [
    'a scalar' => $twice(1.5),
    'an array' => $twice([1, [2]]),
    'an object' => $twice((object) ['a' => 1]),
    'a date' => $twice(new DateTimeImmutable('2026-01-01 UTC')),
    'a case' => $twice(Suit::Hearts),
    'an object that came before' => function (): array {
        $first = $second = new stdClass();
        static $kept;
        $kept = [&$second];
        return [$first, &$second, $first];
    },
    'an array in itself' => function (): array {
        $array = [1];
        $array[] = &$array;
        return [&$array, new stdClass()];
    },
];
foreach ($makers as $name => $make) {
    $object = new stdClass();
    $value = [new Gives($make), $object, $object];
    $expected = unserialize(serialize($value));
    Gives::$calls = 0;
    $cache->set('key', $value);
    $calls = Gives::$calls;
    $got = $cache->get('key');
    Show::fact($name, $calls, serialize($got[0]->data) === serialize($expected[0]->data), $got[1] === $got[2]);
}
?>
--EXPECT--
left out, it is packed all the same: true
a scalar: 1 true true
an array: 1 true true
an object: 1 true true
a date: 1 true true
a case: 1 true true
an object that came before: 1 true true
an array in itself: 1 true true
