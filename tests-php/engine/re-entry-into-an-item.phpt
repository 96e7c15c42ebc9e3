--TEST--
The destructor of an item's old value can set that item
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CacheItem;
use ZM\Cache\CachePool;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$pool = new CachePool();
$item = $pool->getItem('item');
$item->set(new class ($item) {
    public function __construct(private CacheItem $item)
    {
    }

    public function __destruct()
    {
        $this->item->set('from the destructor');
    }
});
Show::fact("the item's value", $item->set('new')->get());
Show::fact('faults in the table', Status::verify());
?>
--EXPECT--
the item's value: "from the destructor"
faults in the table: []
