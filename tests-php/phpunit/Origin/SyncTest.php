<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Origin;

use ZM\Cache\AtomicCache;
use ZM\Cache\RedisOrigin;

final class SyncTest extends OriginCase
{
    public function testAReadAfterSyncSeesEveryEarlierWrite(): void
    {
        $origin = $this->origin();
        $cache = new AtomicCache($this->key, origin: $origin);
        $cache->setMultiple(['changed' => 1, 'deleted' => 1]);
        $read = fn () => array_map($cache->get(...), ['changed', 'deleted', 'added']);
        $read();
        $this->elsewhere('$cache->setMultiple(["changed" => 2, "added" => 2]); $cache->delete("deleted")');
        self::assertSame([1, 1, null], $read());
        $origin->sync();
        self::assertSame([2, null, 2], $read());
    }

    public function testItCostsOneTripForEachNamespaceThatIsRead(): void
    {
        $origin = $this->origin();
        $keys = array_map(fn ($number) => "k$number", range(1, 400));
        $pools = array_map(fn ($name) => new AtomicCache("$this->key $name", origin: $origin), ['a', 'b', 'unread']);
        foreach ($pools as $pool) {
            $pool->setMultiple(array_fill_keys(array_slice($keys, 100), 'value'));
            $pool->getMultiple($keys);
        }
        self::assertSame(0, $this->tripsOf($origin->sync(...)));
        self::assertSame(1, $this->tripsOf(fn () => array_map($pools[0]->get(...), $keys)));
        self::assertSame(1, $this->tripsOf(fn () => array_map($pools[1]->get(...), $keys)));
        self::assertSame(0, $this->tripsOf(fn () => (new AtomicCache("$this->key a", origin: $origin))->get('k1')));
    }

    public function testItOpensNoConnectionAndLeavesOtherOriginsAlone(): void
    {
        $cache = $this->pool();
        $cache->get('k');
        (new RedisOrigin(fn () => self::fail('it connected')))->sync();
        self::assertSame(0, $this->tripsOf(fn () => $cache->get('k')));
    }

    public function testAConfirmationThatWasUnderWayDoesNotCount(): void
    {
        $origin = $this->origin();
        $cache = new AtomicCache($this->key, origin: $origin);
        $cache->set('k', 'old');
        $cache->get('k');
        $this->afterNextReply = function () use ($origin): void {
            $this->elsewhere('$cache->set("k", "new")');
            $origin->sync();
        };
        $this->later('k');
        self::assertSame('new', $cache->get('k'));
    }

    public function testWithoutRedisAReadAfterSyncMisses(): void
    {
        $origin = $this->origin();
        $cache = new AtomicCache($this->key, origin: $origin);
        $cache->set('k', 1);
        $cache->get('k');
        $this->server->stop();
        $origin->sync();
        self::assertSame([null, null, 1], [$cache->get('k'), $cache->get('k'), $this->pool()->get('k')]);
    }
}
