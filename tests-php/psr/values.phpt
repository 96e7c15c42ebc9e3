--TEST--
Whatever PHP serializes comes back exactly, with references and object identity
--INI--
error_log=/dev/null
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
Show::fact('samples that differ', array_keys(array_filter(Samples::values(), fn ($value) => !Samples::same($value, $again($value)))));

$object = new stdClass();
$object->self = $object;
[$first, $second] = $again([$object, $object]);
Show::fact('one object twice, in itself, and no original', $first === $second, $first->self === $first, $first === $object);

$pair = [1];
$pair[1] = &$pair[0];
$pair = $again($pair);
$pair[0] = 2;
Show::fact('a reference stays one', $pair);

$loop = ['value' => 1];
$loop['loop'] = &$loop;
Show::fact('an array in itself, and a case', $again($loop)['loop']['loop']['loop']['value'], $again([Suit::Hearts])[0] === Suit::Hearts);

// A Fiber has the smallest stack.
(new Fiber(function () use ($again): void {
    $around = fn (int $levels) => array_reduce(range(1, $levels), fn ($inner) => [$inner], new stdClass());
    Show::fact('arrays 1,024 and 1,025 deep', $again(Samples::nested(1024)) === Samples::nested(1024), $again(Samples::nested(1025)));
    Show::fact('an object 512 and 513 deep', $again($around(512)) == $around(512), $again($around(513)));
}))->start();

ini_set('serialize_precision', '5');
Show::fact('a float under serialize_precision', $again((object) ['pi' => M_PI])->pi === M_PI, ini_get('serialize_precision'), serialize(M_PI));
?>
--EXPECT--
samples that differ: []
one object twice, in itself, and no original: true true false
a reference stays one: [2,2]
an array in itself, and a case: 1 true
arrays 1,024 and 1,025 deep: true "refused"
an object 512 and 513 deep: true "refused"
a float under serialize_precision: true "5" "d:3.1416;"
