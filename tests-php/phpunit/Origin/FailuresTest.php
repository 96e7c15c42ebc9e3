<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Origin;

use Error;
use Fiber;
use PHPUnit\Framework\Attributes\DataProvider;
use WeakReference;
use ZM\Cache\AtomicCache;
use ZM\Cache\CachePool;
use ZM\Cache\Exception\InvalidArgumentException;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Loopback;
use ZM\Cache\Test\RedisNode;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;

/** Redis, its clients and the workers, at their worst. */
final class FailuresTest extends OriginCase
{
    private static function everyWrite(AtomicCache $cache): array
    {
        return [
            $cache->set('k', 2), $cache->setMultiple(['k' => 2]), $cache->add('new', 1), $cache->increment('k'),
            $cache->touch('k', 60), $cache->delete('k'), $cache->deleteMultiple(['k']), $cache->clear(),
        ];
    }

    public function testAnOutageMissesAndIsLoggedOnce(): void
    {
        $cache = $this->pool(self::BRIEF);
        $cache->set('k', 1);
        $this->pool()->get('k');
        $this->server->stop();
        self::assertSame([1, null, null], [$this->pool()->get('k'), $this->later('k'), $cache->get('k')]);
        self::assertSame(array_fill(0, 8, false), self::everyWrite($cache));
        self::assertSame(1, substr_count($this->logged(), 'cannot be used'));
        $this->server->start();
        self::assertSame([true, 3], [$cache->set('k', 3), $cache->get('k')]);
        self::assertStringContainsString('answers again', $this->logged());
    }

    public function testOneWorkerWaitsForARedisThatHangs(): void
    {
        $this->pool()->set('k', 1);
        $this->pool()->get('k');
        $this->server->signal(SIGSTOP);
        $stuck = new Fork(function () {
            usleep(30_000);
            $connect = fn () => [LightCache::set($this->key, true), $this->server->phpredis()][1];
            return (new AtomicCache($this->key, origin: new RedisOrigin($connect, self::BRIEF)))->get('k');
        });
        Wait::until(fn () => LightCache::get($this->key), 'the worker to ask');
        $other = new AtomicCache($this->key, origin: new RedisOrigin(fn () => throw new Error('asked'), self::BRIEF));
        self::assertSame([null, null, false], [$other->get('k'), $other->get('x'), $other->set('k', 2)]);
        $stuck->kill();
        $this->server->signal(SIGCONT);
        self::assertSame(1, $this->later('k'));
    }

    public function testAfterTwoTimeoutsRedisIsAskedOnceASecond(): void
    {
        $tries = 0;
        $cache = new AtomicCache($this->key, origin: new RedisOrigin(function () use (&$tries) {
            $tries++;
            $client = $this->server->phpredis();
            $client->setOption($client::OPT_READ_TIMEOUT, 0.06);
            return $client;
        }, 0));
        $this->server->signal(SIGSTOP);
        $start = microtime(true);
        self::assertSame(array_fill(0, 8, false), self::everyWrite($cache));
        self::assertNull($cache->get('k'));
        self::assertLessThanOrEqual(2 + (int) (microtime(true) - $start), $tries);
        $this->server->signal(SIGCONT);
        self::assertTrue(Wait::until(fn () => $cache->set('k', 1), 'the rest to end'));
    }

    public function testAWorkerKilledWhileItCatchesUpLosesNoChange(): void
    {
        $this->pool()->set('k', 1);
        $this->pool()->get('k');
        $this->elsewhere('$cache->set("k", 2)');
        $victim = new Fork(function (): void {
            $this->afterNextReply = fn () => posix_kill(getmypid(), SIGKILL);
            $this->later('k');
        });
        self::assertSame([137, 2], [$victim->wait(), $this->later('k')]);
    }

    public function testAFullRedisRefusesWritesAndStillServes(): void
    {
        $cache = $this->pool();
        $cache->setMultiple(['k' => 1, 'other' => 1]);
        $this->redis->config('SET', 'maxmemory', '1');
        self::assertSame([false, false, false], [$cache->set('k', 2), $cache->add('new', 1), $cache->increment('k')]);
        self::assertSame([1, true, null], [$cache->get('k'), $cache->delete('k'), $cache->get('k')]);
        self::assertSame([1, true, null], [$cache->get('other'), $cache->clear(), $cache->get('other')]);
        self::assertSame(1, substr_count($this->logged(), 'was refused: OOM'), $this->logged());
        self::assertStringNotContainsString('cannot be used', $this->logged());
    }

    public static function statesWithoutWrites(): array
    {
        return self::named('replica', 'writable replica', 'too few replicas', 'a failed save');
    }

    /** @dataProvider statesWithoutWrites */
    #[DataProvider('statesWithoutWrites')]
    public function testAServerThatCannotTakeTheOthersWritesConfirmsNothing(string $state): void
    {
        $this->pool()->set('k', 1);
        $this->pool()->get('k');
        $silentMaster = stream_socket_server('tcp://127.0.0.1:0');
        if ($state === 'too few replicas') {
            $this->redis->config('SET', 'min-replicas-to-write', '1');
        } elseif ($state === 'a failed save') {
            mkdir(dirname($this->server->socket) . '/dump.rdb');
            $this->redis->config('SET', 'save', '3600 1');
            $this->redis->bgSave();
            Wait::until(fn () => $this->redis->info('persistence')['rdb_last_bgsave_status'] === 'err', 'the save');
        } else {
            $this->redis->config('SET', 'replica-read-only', $state === 'replica' ? 'yes' : 'no');
            $this->redis->rawCommand('REPLICAOF', ...explode(':', stream_socket_get_name($silentMaster, false)));
        }
        self::assertSame([null, false], [$this->later('k'), $this->pool()->set('k', 2)]);
        self::assertMatchesRegularExpression('/cannot be used: .*(READONLY|NOREPLICAS|MISCONF)/', $this->logged());
    }

    public function testAClusterNodeThatIsDownButReadableConfirmsNothing(): void
    {
        $options = ['--cluster-port', (string) Loopback::freePort(), '--cluster-allow-reads-when-down', 'yes'];
        $client = (new RedisNode('--cluster-enabled', 'yes', ...$options))->phpredis();
        $isIn = fn (string $state) => fn () => str_contains($client->rawCommand('CLUSTER', 'INFO'), "state:$state");
        $client->rawCommand('CLUSTER', 'ADDSLOTSRANGE', 0, 16383);
        Wait::until($isIn('ok'), 'the cluster');
        $cache = new AtomicCache($this->key, origin: new RedisOrigin($client, self::BRIEF));
        self::assertSame([true, 1], [$cache->set('k', 1), $cache->get('k')]);
        $otherSlot = ($client->rawCommand('CLUSTER', 'KEYSLOT', "pool:$this->key") + 1) % 16384;
        $client->rawCommand('CLUSTER', 'DELSLOTS', $otherSlot);
        Wait::until($isIn('fail'), 'the cluster to fail');
        usleep((int) (self::BRIEF * 1e6) + 1);
        self::assertNull($cache->get('k'));
    }

    public function testAUserWhoMayNotRunTheProbesStillReads(): void
    {
        $this->redis->rawCommand('ACL', 'SETUSER', 'default', '-xdel', '-info', '-select');
        $cache = new AtomicCache($this->key, origin: new RedisOrigin($this->redis, self::LONG));
        self::assertSame([true, 1, ''], [$cache->set('k', 1), $cache->get('k'), $this->logged()]);
    }

    public function testAReadOnlyUserNoticesAReplicaThatHasLostItsMaster(): void
    {
        $this->pool()->set('k', 1);
        $this->redis->rawCommand('ACL', 'SETUSER', 'reader', 'on', 'nopass', '~*', '+@read', '+@scripting');
        $client = $this->server->phpredis();
        $client->auth(['reader', 'any']);
        $cache = new AtomicCache($this->key, origin: new RedisOrigin($client, 0));
        self::assertSame(1, $cache->get('k'));
        $silentMaster = stream_socket_server('tcp://127.0.0.1:0');
        $this->redis->rawCommand('REPLICAOF', ...explode(':', stream_socket_get_name($silentMaster, false)));
        self::assertNull($cache->get('k'));
        self::assertStringContainsString('cannot be used', $this->logged());
    }

    public function testAReplyToAnotherCommandIsNotBelieved(): void
    {
        $this->pool()->setMultiple(['a' => 'A', 'b' => 'B']);
        $behind = new class ($this->redis) {
            private mixed $first = null;

            public function __construct(private object $client)
            {
            }

            public function eval($script, $keyCount, ...$arguments)
            {
                return $this->first ??= $this->client->eval($script, $arguments, $keyCount);
            }
        };
        $cache = new AtomicCache($this->key, origin: new RedisOrigin($behind, 0));
        self::assertSame(['A', null], [$cache->get('a'), $cache->get('b')]);
        self::assertStringContainsString('another command', $this->logged());
    }

    public function testEachFiberAndChildHasAClientOfItsOwn(): void
    {
        $made = 0;
        $connect = function () use (&$made) {
            $made++;
            return new class ($this->server->phpredis()) {
                public function __construct(private object $client)
                {
                }

                public function eval($script, $keyCount, ...$arguments)
                {
                    Fiber::getCurrent() && Fiber::suspend();
                    return $this->client->eval($script, $arguments, $keyCount);
                }
            };
        };
        $cache = new AtomicCache($this->key, origin: new RedisOrigin($connect, self::LONG));
        $cache->set('k', 1);
        [$first, $abandoned] = [new Fiber(fn () => $cache->get('k')), new Fiber(fn () => $cache->get('k'))];
        [$first->start(), $abandoned->start()];
        self::assertSame([1, 3], [$cache->get('k'), $made]);
        unset($abandoned);
        $cache->set('k', 2);
        while (!$first->isTerminated()) {
            $first->resume();
        }
        self::assertSame([2, 2, 3], [$first->getReturn(), $cache->get('k'), $made]);
        $inChild = function () use ($cache, &$made): array {
            return [$cache->increment('k'), $made];
        };
        self::assertSame([[3, 4], 3], [(new Fork($inChild))->result(), $cache->get('k')]);
        self::assertSame('', $this->logged());
    }

    public function testFaultsOfTheProgram(): void
    {
        foreach ([-1, NAN] as $maxLag) {
            $thrown = self::thrownBy(fn () => new RedisOrigin($this->redis, $maxLag));
            self::assertInstanceOf(InvalidArgumentException::class, $thrown);
        }
        $over = fn (object $client) => new AtomicCache($this->key, origin: new RedisOrigin($client, 0));
        self::assertStringContainsString('eval', self::thrownBy(fn () => $over($this)->get('k'))->getMessage());
        $looping = $over(function () use (&$looping) {
            return $looping->get('address');
        });
        self::assertStringContainsString('must not use', self::thrownBy(fn () => $looping->get('k'))->getMessage());
        self::assertFalse($over(fn () => false)->set('k', 1));
        self::assertStringContainsString('the Closure returned', $this->logged());
    }

    public function testAPoolInACycleWithItsOriginIsCollected(): void
    {
        $container = (object) ['redis' => $this->redis];
        $container->pool = new CachePool($this->key, origin: new RedisOrigin(fn () => $container->redis));
        $container->pool->saveDeferred($container->pool->getItem('k')->set(1));
        $weak = WeakReference::create($container->pool);
        unset($container);
        gc_collect_cycles();
        gc_collect_cycles();
        self::assertSame([null, 1], [$weak->get(), $this->pool()->get('k')]);
    }
}
