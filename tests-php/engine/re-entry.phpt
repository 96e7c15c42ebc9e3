--TEST--
__serialize, __wakeup, __toString and destructors can use the cache, even on the key in hand
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CacheItem;
use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

final class Meddler
{
    public array $seen = [];

    public function __serialize(): array
    {
        (new SimpleCache())->set('key', ['inner' => str_repeat('i', 1000)]);
        (new SimpleCache())->set('shared', [$object = new stdClass(), $object]);
        return ['seen' => array_keys((new SimpleCache())->get('key'))];
    }

    public function __wakeup(): void
    {
        (new SimpleCache())->clear();
        (new SimpleCache())->set('key', 'replaced');
    }

    public function __toString(): string
    {
        return (string) LightCache::increment('conversions');
    }

    public function __destruct()
    {
        LightCache::increment('destructions');
    }
}

$cache = new SimpleCache();
Show::values($cache->set('key', ['before', new Meddler(), 'after']), $cache->get('shared')[0] instanceof stdClass);
Show::values($cache->get('key'), $cache->get('key'), $cache->has('shared'), LightCache::get('destructions'));
Show::values(array_map(LightCache::set(...), [new Meddler()], ['value']), LightCache::get('1'));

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
Show::values($item->set('new')->get(), Status::verify());
?>
--EXPECT--
true true
["before",{"seen":["inner"]},"after"] "replaced" false 1
[true] "value"
"from the destructor" []
