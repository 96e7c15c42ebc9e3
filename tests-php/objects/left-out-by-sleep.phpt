--TEST--
A write does not look through what __sleep leaves out
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

class Item
{
    public function __construct(public int $id, private mixed $repository)
    {
    }

    public function __sleep(): array
    {
        $GLOBALS['sleeps']++;
        return ['id'];
    }
}

// Looking into a container copies its contents, which shows in the peak of memory.
$growth = function (callable $write): int {
    memory_reset_peak_usage();
    $before = memory_get_usage();
    $write();
    return memory_get_peak_usage() - $before;
};
$list = new SplDoublyLinkedList();
array_map($list->push(...), range(1, 100_000));
$cache = new SimpleCache();
$sleeps = 0;
Show::fact('left out', $growth(fn () => $cache->set('k', new Item(1, [$list]))) < 10_000, $sleeps);
Show::fact('written', getenv('USE_ZEND_ALLOC') === '0' || $growth(fn () => $cache->set('k', [$list])) > 1_000_000);
?>
--EXPECT--
left out: true 1
written: true
