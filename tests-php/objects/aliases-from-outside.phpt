--TEST--
A PHP reference that something outside the value has too changes neither the value nor its hooks
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval(<<<'PHP'
    #[AllowDynamicProperties] class Plain { public $a = 1; public int $typed = 2; }
    #[AllowDynamicProperties] class Sleeps extends Plain {
        public static int $calls = 0;
        function __sleep() { self::$calls++; return array_keys(get_object_vars($this)); }
    }
    class Packs {
        public $a = [1];
        function __serialize() { Sleeps::$calls++; return ['a' => &$this->a]; }
        function __unserialize($data) { $this->a = $data['a']; }
    }
    PHP);
$outside = [];
$aliased = function (object $object, string $property) use (&$outside): object {
    $outside[] = &$object->$property;
    return $object;
};
$row = ['id' => 1];
$outside[] = &$row['id'];
$object = new Plain();
$holder = [new Plain(), $object];
$outside[] = &$holder[0];
$outside[] = &$holder[1];
$values = [
    'an element' => $row,
    'in an array that comes twice' => [$row, $row],
    'an object, also seen without it' => [$object, $holder],
    'a declared property' => $aliased(new Plain(), 'a'),
    'a typed property' => $aliased(new Plain(), 'typed'),
    'a dynamic property' => $aliased(new Plain(), 'dynamic'),
    "a stdClass's property" => $aliased(new stdClass(), 'a'),
    'named by __sleep' => $aliased(new Sleeps(), 'a'),
    'dynamic, and named by __sleep' => $aliased(new Sleeps(), 'dynamic'),
    'made by __serialize' => new Packs(),
];
$cache = new SimpleCache();
$observe = function (callable $trip): array {
    Sleeps::$calls = 0;
    $copy = $trip();
    return [Sleeps::$calls, serialize($copy)];
};
$differing = [];
foreach ($values as $name => $value) {
    $value = [new Sleeps(), $value];
    $expected = $observe(fn () => unserialize(serialize($value)));
    $actual = $observe(fn () => $cache->set('key', $value) ? $cache->get('key') : 'refused');
    $actual === $expected || $differing[$name] = [$actual, $expected];
}
Show::fact('unlike unserialize()', $differing);
?>
--EXPECT--
unlike unserialize(): []
