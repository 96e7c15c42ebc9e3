--TEST--
Another library's item is refused with false
--FILE--
<?php

declare(strict_types=1);

use Symfony\Component\Cache\Adapter\ArrayAdapter;
use ZM\Cache\CacheItem;
use ZM\Cache\CachePool;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

require 'Symfony/Component/Cache/autoload.php';

[$pool, $foreign] = [new CachePool(), (new ArrayAdapter())->getItem('key')->set(1)];
Show::fact('a foreign item, and one of no pool', $pool->save($foreign), $pool->saveDeferred($foreign), $pool->save(new CacheItem()), $pool->hasItem('key'));
Show::fact("another of our pools' item", $pool->save((new CachePool('other'))->getItem('key')->set(2)), $pool->getItem('key')->get());
?>
--EXPECT--
a foreign item, and one of no pool: false false false false
another of our pools' item: true 2
