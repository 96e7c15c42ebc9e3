--TEST--
A PHP reference that a value has once is packed as a plain element, and one that it has twice stays a reference
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval('class Counted { public static $sleeps = 0; public $part; function __sleep() { self::$sleeps++; return ["part"]; } }');
$cache = new SimpleCache();
$size = fn (string $key): int => array_column(Status::keys('pools'), 'memory', 'key')[$key];

$rows = Samples::rows(100);
$cache->set('a', $rows);
$last = &$rows[array_key_last($rows)];
$cache->set('b', $rows);
Show::fact('it takes as little room as without', $size('b') < $size('a') + 32, $cache->get('b') === $rows);

$number = 1;
$inner = [&$number];
$object = new stdClass();
$other = $object;
$holder = new Counted();
$holder->part = &$number;
$inItself = function (): array {
    $array = [new Counted()];
    $array[] = &$array;
    return $array;
};
$leftOver = new Counted();
$leftOver->part = $object;
$alias = &$leftOver->part;
unset($alias);
$values = [
    'once' => [new Counted(), &$number],
    'once, in a property' => [$holder],
    'twice' => [new Counted(), &$number, &$number],
    'in a property and an element' => [$holder, &$number],
    'in an array that comes twice' => [new Counted(), $inner, $inner],
    'to an object that came before' => [new Counted(), $object, &$other],
    'to the array that it is in' => $inItself(),
    'left over in a property that __sleep names' => [$object, $leftOver],
];
foreach ($values as $name => $value) {
    Counted::$sleeps = 0;
    $cache->set('k', $value);
    Show::fact($name, Counted::$sleeps, serialize($cache->get('k')) === serialize(unserialize(serialize($value))));
}

$pool = new CachePool();
$pool->saveDeferred($pool->getItem('later')->set($inner));
$number = 2;
Show::fact('a deferred item is as it was', $pool->getItem('later')->get(), $pool->commit(), $cache->get('later'));
?>
--EXPECT--
it takes as little room as without: true true
once: 1 true
once, in a property: 1 true
twice: 1 true
in a property and an element: 1 true
in an array that comes twice: 1 true
to an object that came before: 1 true
to the array that it is in: 1 true
left over in a property that __sleep names: 1 true
a deferred item is as it was: [1] true [1]
