<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Offload;

use Aol\Offload\Cache\OffloadCacheMemcached;
use Aol\Offload\Cache\OffloadCacheMemory;
use Aol\Offload\Cache\OffloadCacheRedis;
use Aol\Offload\Cache\OffloadCacheTiered;
use Aol\Offload\Exceptions\OffloadDrainException;
use Aol\Offload\Lock\OffloadLockMemcached;
use Aol\Offload\Lock\OffloadLockRedis;
use Aol\Offload\OffloadManager;
use Memcached;
use PHPUnit\Framework\Attributes\DataProvider;
use ZM\Cache\Test\MemcachedServer;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Wait;

/** What is particular to Redis, Memcached and a near cache in front of them. */
final class ServersTest extends OffloadCase
{
    public static function clients(): array
    {
        return self::named('phpredis', 'predis', 'memcached');
    }

    public function testRedisKeepsAnEntryForBothTtls(): void
    {
        (new OffloadManager(self::cache('predis')))->fetchCached($this->key, 1000, fn () => 1, ['ttl_stale' => 500.5]);
        self::assertEqualsWithDelta(1_450_500, Clients::redisServer()->phpredis()->pttl($this->key), 50_000);
    }

    public static function cachesThatOverrun(): array
    {
        return self::named('memcached', 'tiered over memcached', 'tiered over phpredis');
    }

    /** @dataProvider cachesThatOverrun */
    #[DataProvider('cachesThatOverrun')]
    public function testAnEntryIsAMissOnceBothTtlsHavePassed(string $name): void
    {
        $far = self::cache(str_replace('tiered over ', '', $name));
        $machine = fn () => (new OffloadManager(
            $name === 'memcached' ? $far : new OffloadCacheTiered(new OffloadCacheMemory(), $far, 3600),
        ))->getCache();
        $writer = $machine();
        $reader = $machine();
        $writer->set("lasting$this->key", 'stale', 0, 3600);
        $writer->set($this->key, 'value', 0.1, 0.1);
        $reader->get($this->key);
        usleep(205_000);
        foreach ([$writer, $reader] as $cache) {
            self::assertFalse($cache->get($this->key)->isFromCache());
            $results = $cache->getMany([$this->key, "lasting$this->key"]);
            self::assertSame([null, 'stale'], array_map(fn ($result) => $result->getData(), $results));
        }
    }

    public function testTheEndOfOneEntryIsNotThatOfAnotherWritersNext(): void
    {
        $base = self::cache('memcached');
        $cache = (new OffloadManager($base))->getCache();
        $cache->set($this->key, 'ours', 0.001, 0.001);
        usleep(3000);
        $base->set($this->key, serialize(['theirs', 1]), 60);
        self::assertSame('theirs', $cache->get($this->key)->getData());
    }

    public function testReadsGoToTheReadClient(): void
    {
        Clients::skipWithout('redis');
        $replica = new RedisServer();
        $replica->phpredis()->set($this->key, 'replica');
        $cache = new OffloadCacheRedis(Clients::redisServer()->phpredis(), $replica->predis());
        $cache->set($this->key, 'primary', 60);
        self::assertSame(['replica', ['replica']], [$cache->get($this->key), $cache->getMany([$this->key])]);
        self::assertSame('primary', Clients::redisServer()->phpredis()->get($this->key));
    }

    public function testMemcachedWithAPrefixAndTheBinaryProtocol(): void
    {
        $client = Clients::memcached('memcached');
        $client->setOption(Memcached::OPT_PREFIX_KEY, str_repeat('p', 100));
        $client->setOption(Memcached::OPT_BINARY_PROTOCOL, true);
        [$cache, $lock] = [new OffloadCacheMemcached($client), new OffloadLockMemcached($client)];
        foreach ([149, 150, 151, 250] as $length) {
            $key = str_pad($this->key, $length, 'k');
            self::assertTrue($cache->set($key, 'value', 60));
            self::assertSame(['value'], $cache->getMany([$key]));
            $token = $lock->lock("$key:lock", 60);
            self::assertSame([null, true], [$lock->lock("$key:lock", 60), $lock->unlock($token)]);
            self::assertNotNull($lock->lock("$key:lock", 60));
        }
    }

    public function testNearCopyEndsAfterNearTtl(): void
    {
        $far = self::cache('phpredis');
        $lasting = new OffloadCacheTiered(self::cache('memory'), $far, 3600);
        $lasting->set($this->key, 'copy', 3600);
        $tiered = new OffloadCacheTiered(self::cache('shared'), $far, 0.05);
        $tiered->set($this->key, 'first', 3600);
        foreach (['second', 'third'] as $value) {
            $far->set($this->key, $value, 3600);
            self::assertTrue(Wait::until(fn () => $tiered->get($this->key) === $value, 'the copy to end'));
        }
        self::assertSame('copy', $lasting->get($this->key));
    }

    public function testRefreshLooksPastTheNearCopy(): void
    {
        $machine = fn () => new OffloadManager(
            new OffloadCacheTiered(new OffloadCacheMemory(), self::cache('predis'), 60),
            self::lock('predis'),
        );
        [$first, $second] = [$machine(), $machine()];
        $first->getCache()->set($this->key, 'old', 0, 60);
        $first->fetchCached($this->key, 60, fn () => 'first');
        $second->fetchCached($this->key, 60, fn () => 'second');
        self::assertSame([[$this->key => 'first'], []], [$first->drain(), $second->drain()]);
        self::assertSame('first', $second->getCache()->get($this->key)->getData());
    }

    /** @dataProvider clients */
    #[DataProvider('clients')]
    public function testTieredServesWhatItHoldsWhileTheFarSideIsDown(string $name): void
    {
        [$server, $far, $lock] = self::ownServer($name);
        $tiered = new OffloadCacheTiered(new OffloadCacheMemory(), $far, 60);
        $far->set('read', 'R', 60);
        $far->set('listed', 'L', 60);
        $tiered->set('written', 'W', 60);
        self::assertSame(['R', ['W', 'L']], [$tiered->get('read'), $tiered->getMany(['written', 'listed'])]);
        $server->stop();
        self::assertSame(['R', null, 'L', 'W'], $tiered->getMany(['read', 'absent', 'listed', 'written']));
        self::logOf(fn () => self::assertSame([false, 'N'], [$tiered->set('new', 'N', 60), $tiered->get('new')]));
        self::assertSame([0, null], [$tiered->delete(['read']), $tiered->get('read')]);

        // Were the dead lock taken for a held one, this would wait for an hour.
        $manager = new OffloadManager($tiered, $lock, ['single_flight' => true, 'background_timeout' => 3600]);
        $fetch = fn () => $manager->fetchCached('cold', 60, fn () => 'computed')->getData();
        self::logOf(fn () => self::assertSame('computed', $fetch()));
        self::assertSame('computed', $manager->fetch('cold', self::fail(...))->getData());
    }

    /** @dataProvider clients */
    #[DataProvider('clients')]
    public function testALockThatIsOutOfOrderIsNotTakenForHeld(string $name): void
    {
        [$server, , $lock] = self::ownServer($name);
        $name === 'memcached' ? $server->stop() : $server->phpredis()->rawCommand('ACL', 'SETUSER', 'default', '-set');
        $manager = new OffloadManager(null, $lock);
        $manager->queue($this->key, fn () => 'done');
        $this->expectException(OffloadDrainException::class);
        $manager->drain();
    }

    private static function ownServer(string $name): array
    {
        if ($name === 'memcached') {
            Clients::skipWithout('memcached');
            $server = new MemcachedServer();
            return [$server, new OffloadCacheMemcached($server->client()), new OffloadLockMemcached($server->client())];
        }
        Clients::skipWithout('redis');
        $server = new RedisServer();
        return [$server, new OffloadCacheRedis($server->$name()), new OffloadLockRedis($server->$name())];
    }
}
