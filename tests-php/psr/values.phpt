--TEST--
Whatever PHP serializes comes back exactly, with references and object identity
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

enum Suit
{
    case Hearts;
}

$cache = new SimpleCache();
$again = fn (mixed $value): mixed => $cache->set('key', $value) ? $cache->get('key', 'miss') : 'refused';
Show::values(array_keys(array_filter(Samples::values(), fn ($value) => !Samples::same($value, $again($value)))));

$object = new stdClass();
$object->self = $object;
[$first, $second] = $again([$object, $object]);
Show::values($first === $second, $first->self === $first, $first === $object);

$pair = [1];
$pair[1] = &$pair[0];
$pair = $again($pair);
$pair[0] = 2;
Show::values($pair);

$loop = ['value' => 1];
$loop['loop'] = &$loop;
Show::values($again($loop)['loop']['loop']['loop']['value'], $again([Suit::Hearts])[0] === Suit::Hearts);

// A Fiber has the smallest stack.
(new Fiber(function () use ($again): void {
    $around = fn (int $levels) => array_reduce(range(1, $levels), fn ($inner) => [$inner], new stdClass());
    Show::values($again(Samples::nested(1024)) === Samples::nested(1024), $again(Samples::nested(1025)));
    Show::values($again($around(512)) == $around(512), $again($around(513)));
}))->start();

ini_set('serialize_precision', '5');
Show::values($again((object) ['pi' => M_PI])->pi === M_PI, ini_get('serialize_precision'), serialize(M_PI));
?>
--EXPECT--
[]
true true false
[2,2]
1 true
true "refused"
true "refused"
true "5" "d:3.1416;"
