<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Offload;

use Aol\Offload\Cache\OffloadCacheMemcached;
use Aol\Offload\Cache\OffloadCacheRedis;
use Aol\Offload\Lock\OffloadLockMemcached;
use Aol\Offload\Lock\OffloadLockRedis;
use Aol\Offload\OffloadManager;
use Memcached;
use PHPUnit\Framework\Attributes\DataProvider;
use Redis;
use ZM\Cache\Test\RedisServer;

/** What each kind of client makes of refusals, and of its own options. */
final class ClientsTest extends OffloadCase
{
    public static function redisClients(): array
    {
        return self::named(...Clients::REDIS);
    }

    public static function memcachedClients(): array
    {
        return self::named(...Clients::MEMCACHED);
    }

    /** @dataProvider redisClients */
    #[DataProvider('redisClients')]
    public function testARefusedWriteIsLoggedAndLosesNoResult(string $name): void
    {
        [$cache, $lock] = [self::cache($name), self::lock($name)];
        $manager = new OffloadManager($cache, $lock, ['single_flight' => true, 'background_timeout' => 3600]);
        self::assertTrue($cache->set("old$this->key", 'old', 60));
        $masters = Clients::masters($name);
        foreach (['maxmemory' => 'OOM', 'min-replicas-to-write' => 'NOREPLICAS'] as $setting => $error) {
            $configure = fn ($value) => array_map(fn ($master) => $master->config('SET', $setting, $value), $masters);
            $configure('9');
            try {
                $log = self::logOf(function () use ($cache, $manager, $setting) {
                    self::assertFalse($cache->set("old$this->key", "new\xff", 60));
                    self::assertSame('result', $manager->fetchCached($this->key, 60, fn () => 'result')->getData());
                    $manager->queueCached($this->key, 60, fn () => 'queued', ['exclusive' => false]);
                    self::assertSame([$this->key => 'queued'], $manager->drain());
                    $setting === 'maxmemory' || self::assertFalse($cache->set("old$this->key", 'new', 0));
                });
                self::assertStringContainsString("offload cannot write to Redis: $error", $log);
                $thrown = self::thrownBy(fn () => $lock->lock($this->key, 60));
                self::assertStringContainsString($error, $thrown->getMessage());
            } finally {
                $configure('0');
            }
            self::assertSame(['old', null], $cache->getMany(["old$this->key", $this->key]));
        }
        self::assertNotNull($lock->lock($this->key, 60));
    }

    /** @dataProvider redisClients */
    #[DataProvider('redisClients')]
    public function testEntryAndLockLieUnderTheirKeysWithTheirTtls(string $name): void
    {
        $prefix = preg_match('/with (options|a prefix)/', $name) ? 'app:' : '';
        self::cache($name)->set("entry$this->key", 'value', 1000.5);
        self::lock($name)->lock("lock$this->key", 1000.5);
        foreach (['entry', 'lock'] as $what) {
            $key = "$prefix$what$this->key";
            $masters = array_values(array_filter(Clients::masters($name), fn ($master) => $master->keys($key)));
            self::assertCount(1, $masters);
            self::assertEqualsWithDelta(950_500, $masters[0]->pttl($key), 50_000);
        }
    }

    public function testAWriteToAServerThatHasGoneLosesNoResult(): void
    {
        foreach (['phpredis', 'predis'] as $client) {
            Clients::skipWithout('redis');
            $server = new RedisServer();
            $manager = new OffloadManager(new OffloadCacheRedis($server->$client()));
            $fetch = fn () => $manager->fetchCached($this->key, 60, fn () => $server->stop() ?? 'result')->getData();
            $log = self::logOf(fn () => self::assertSame('result', $fetch()));
            self::assertStringContainsString('offload cannot write to Redis', $log);
        }
    }

    public function testClientsOfOneClusterOrArrayShareTheirLocks(): void
    {
        foreach ([['RedisCluster', 'predis cluster'], ['RedisArray', 'wrapped RedisArray']] as $names) {
            [$one, $other] = array_map(self::lock(...), $names);
            foreach (range(1, 20) as $number) {
                $token = $one->lock("$this->key$number", 60);
                self::assertSame([null, true], [$other->lock("$this->key$number", 60), $other->unlock($token)]);
            }
        }
    }

    public function testALockLearnsOnceHowItsWrapperTakesScripts(): void
    {
        $lock = new OffloadLockRedis($proxy = Clients::redis('wrapped phpredis'));
        $token = $lock->lock($this->key, 60);
        $proxy->calls = [];
        self::assertSame([true, ['eval']], [$lock->unlock($token), $proxy->calls]);
    }

    public function testAClientInATransactionGivesNoLock(): void
    {
        foreach (['phpredis', 'predis'] as $name) {
            $lock = new OffloadLockRedis($client = Clients::redis($name));
            $client->multi();
            $thrown = self::thrownBy(fn () => $lock->lock($this->key, 60));
            self::assertStringContainsString('transaction', $thrown->getMessage());
        }
    }

    public function testNothingIsQueuedInTheProgramsTransactionOrPipeline(): void
    {
        foreach (['multi', 'pipeline'] as $mode) {
            $client = Clients::redis('phpredis');
            $cache = new OffloadCacheRedis($client);
            $client->$mode();
            self::logOf(fn () => self::assertFalse($cache->set($this->key, 'value', 60)));
            $results = [$cache->get($this->key), $cache->getMany([$this->key]), $cache->delete([$this->key])];
            self::assertSame([null, [null], 0], $results);
            self::thrownBy(fn () => (new OffloadLockRedis($client))->lock($this->key, 60));
            self::assertSame(['own'], $client->echo('own')->exec(), $mode);
        }
    }

    public function testAfterATimeoutRepliesAreInStepAndInTheirDatabase(): void
    {
        Clients::skipWithout('redis');
        $server = new RedisServer();
        foreach (['plain', 'wrapped'] as $kind) {
            $client = $server->phpredis();
            $client->select(3);
            $given = $kind === 'plain' ? $client : new ClientProxy($client);
            $cache = new OffloadCacheRedis($given);
            $lock = new OffloadLockRedis($given);
            $cache->set('k', 'value', 600);
            $lock->lock("held $kind", 600);
            foreach ([fn () => $cache->get('k'), fn () => $lock->lock("free $kind", 600)] as $call) {
                $client->setOption(Redis::OPT_READ_TIMEOUT, 0.05);
                $server->signal(SIGSTOP);
                self::thrownBy($call);
                $server->signal(SIGCONT);
                $client->setOption(Redis::OPT_READ_TIMEOUT, 60);
                self::assertSame([null, 'value'], [$lock->lock("held $kind", 600), $cache->get('k')], $kind);
            }
        }
    }

    public function testALockThatIsSentTwiceDoesNotLoseToItself(): void
    {
        $repeating = new class (Clients::redis('predis')) extends ClientProxy {
            public function eval(...$arguments)
            {
                $this->client->eval(...$arguments);
                return $this->client->eval(...$arguments);
            }
        };
        $lock = new OffloadLockRedis($repeating);
        self::assertNotNull($lock->lock($this->key, 60));
        self::assertNull($lock->lock($this->key, 60));
    }

    public function testTheJsonSerializerIsPutBack(): void
    {
        $cache = new OffloadCacheRedis($client = Clients::redis('phpredis with JSON'));
        self::assertTrue($cache->set($this->key, "\xff", 60));
        self::assertSame(Redis::SERIALIZER_JSON, $client->getOption(Redis::OPT_SERIALIZER));
    }

    /** @dataProvider memcachedClients */
    #[DataProvider('memcachedClients')]
    public function testMemcachedTellsTheTruthAndKeepsItsOptions(string $name): void
    {
        $client = Clients::memcached($name);
        $options = fn () => array_map($client->getOption(...), [Memcached::OPT_NOREPLY, Memcached::OPT_BUFFER_WRITES]);
        [$before, $cache, $lock] = [$options(), new OffloadCacheMemcached($client), new OffloadLockMemcached($client)];
        self::assertFalse($cache->set($this->key, random_bytes(2 << 20), 60));
        self::assertTrue($cache->set($this->key, 'value', 60));
        self::assertSame('value', self::cache($name)->get($this->key));
        self::assertSame(1, $cache->delete([$this->key]));
        self::assertNull(self::cache($name)->get($this->key));

        self::assertNotNull(self::lock($name)->lock($this->key, 60));
        $client->set("own$this->key", 'a write whose reply nobody has read');
        self::assertNull($lock->lock($this->key, 60));
        self::assertSame($before, $options());
    }

    /** The server's clock may tick just after the write. */
    public function testMemcachedIsGivenOneSecondMoreThanTheTtl(): void
    {
        $client = Clients::memcached('memcached');
        $clock = fn () => current($client->getStats())['time'];
        $start = $clock();
        self::cache('memcached')->set("entry$this->key", 'value', 100);
        self::lock('memcached')->lock("lock$this->key", 99.5);
        $socket = stream_socket_client('unix://' . Clients::memcachedServer()->socket);
        foreach (['entry', 'lock'] as $what) {
            fwrite($socket, "mg $what$this->key t\r\n");
            [$left] = sscanf(fgets($socket), 'HD t%d');
            self::assertContains($left, range(101 - ($clock() - $start), 101));
        }
    }

    public function testMemcachedOverUdpGivesNoLock(): void
    {
        Clients::skipWithout('memcached');
        $client = new Memcached();
        $client->setOption(Memcached::OPT_USE_UDP, true);
        $this->expectExceptionMessage('OPT_USE_UDP');
        (new OffloadLockMemcached($client))->lock($this->key, 60);
    }
}
