--TEST--
A pool refuses a resource within an object, unless a hook leaves it out
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Objects;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';
@require __DIR__ . '/../support/ObjectSamples.php';

[$cache, $pool] = [new SimpleCache(), new CachePool()];
$holding = function (Objects\Base $object): object {
    $object->put([[STDIN]], null);
    return $object;
};
$closed = fopen('php://memory', 'r');
fclose($closed);
$alias = 1;
$values = [
    (object) ['file' => STDIN],
    [(object) ['file' => $closed]],
    $holding(new Objects\Base(1)),
    $holding(new Objects\Sleeper(1)),
    $holding(new Objects\Packer(1)),
    new ArrayObject([STDIN]),
    [&$alias, &$alias, $holding(new Objects\Base(1))],
    [&$alias, &$alias, new ArrayObject([STDIN])],
];
$isTaken = fn ($value) => $cache->set('k', $value) || $pool->saveDeferred($pool->getItem('k')->set($value));
Show::fact('taken', array_map($isTaken, $values));
Show::fact('anything stored', $cache->has('k'));
$omitting = new Objects\Sleeper(1);
$omitting->open = STDIN;
Show::fact('left out by __sleep', $cache->set('k', $omitting), $cache->get('k')->open);
?>
--EXPECT--
taken: [false,false,false,false,false,false,false,false]
anything stored: false
left out by __sleep: true "default"
