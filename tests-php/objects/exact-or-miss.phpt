--TEST--
A pool refuses a resource within an object, and misses where a class within a payload is lost
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Fork;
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
Show::values(array_map(fn ($value) => $cache->set('k', $value) || $pool->saveDeferred($pool->getItem('k')->set($value)), $values));
$omitting = new Objects\Sleeper(1);
$omitting->open = STDIN;
Show::values($cache->has('k'), $cache->set('k', $omitting), $cache->get('k')->open);

(new Fork(function () use ($cache): void {
    eval('class Gone {}');
    $box = new Objects\OldStyle();
    $box->open = 'kept';
    $cache->set('whole', $box);
    $box->open = new Gone();
    $cache->set('lost', [$box]);
}))->result();
ini_set('unserialize_callback_func', 'strlen');
Show::values($cache->get('whole')->open, @$cache->get('lost', 'miss'), @$cache->has('lost'));
Show::values(@unserialize('O:4:"Gone":0:{}')::class, error_get_last()['message']);
?>
--EXPECT--
[false,false,false,false,false,false,false,false]
false true "default"
"kept" "miss" false
"__PHP_Incomplete_Class" "unserialize(): Function strlen() hasn't defined the class it was called for"
