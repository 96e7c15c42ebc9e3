<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Origin;

use Aol\Offload\Cache\OffloadCacheOrigin;
use Aol\Offload\OffloadManager;
use ArrayObject;
use ZM\Cache\CachePool;
use ZM\Cache\RedisOrigin;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Unit\Offload\Clients;
use ZM\Cache\Test\Wait;

/** When a copy is made, used and dropped. */
final class CopiesTest extends OriginCase
{
    public function testHitsAndKnownMissesOpenNoConnection(): void
    {
        $values = ['int' => -5, 'null' => null, 'rows' => Samples::rows(20), 'object' => new ArrayObject([1])];
        $this->pool()->setMultiple($values);
        $keys = [...array_keys($values), 'absent'];
        self::assertSame(2, $this->tripsOf(fn () => $this->pool()->getMultiple($keys)));
        $origin = new RedisOrigin(fn () => self::fail('it connected'), self::LONG);
        $cache = new SimpleCache($this->key, origin: $origin);
        // Often enough for the lookup cache.
        for ($i = 0; $i < 500; $i++) {
            $read = array_map(fn ($key) => $cache->get($key, 'none'), $keys);
            self::assertEquals([...array_values($values), 'none'], $read);
        }
        self::assertTrue((new CachePool($this->key, origin: $origin))->getItem('null')->isHit());
        self::assertSame('', $this->logged());
        $this->pool()->setMultiple(['int' => 6, 'absent' => 7]);
        self::assertSame([6, 7], [$this->pool()->get('int'), $this->pool()->get('absent')]);
        self::assertSame([6, 7], [$cache->get('int'), $cache->get('absent')]);
    }

    public function testEachKindOfChangeReachesOtherMachines(): void
    {
        $changes = [
            'set("k", 1)' => 1, 'increment("k")' => 2, 'delete("k")' => null, 'add("k", "a")' => 'a',
            'deleteIf("k", "a")' => null, 'setMultiple(["k" => 3])' => 3, 'touch("k", 0)' => null,
            'increment("k", 4)' => 4, 'clear()' => null,
        ];
        $before = $this->pool()->get('k');
        foreach ($changes as $change => $after) {
            $this->elsewhere("\$cache->$change");
            self::assertSame([$before, $after], [$this->pool()->get('k'), $this->pool(0)->get('k')], $change);
            self::assertSame([$after, $after], [$this->later('k'), $before = $this->pool()->get('k')], $change);
        }
    }

    public function testOnlyTheChangedKeyIsFetchedAgain(): void
    {
        $this->pool()->setMultiple(['a' => 1, 'b' => 1]);
        $this->pool()->getMultiple(['a', 'b']);
        $this->elsewhere('$cache->set("b", 2)');
        self::assertSame(1, $this->tripsOf(fn () => self::assertSame(1, $this->later('a'))));
        self::assertSame(1, $this->tripsOf(fn () => self::assertSame(2, $this->pool()->get('b'))));
        self::assertSame(3, $this->tripsOf(fn () => array_map($this->pool(0)->get(...), ['a', 'a', 'a'])));
    }

    public function testAnIdleMachineAsksOncePerMaxLag(): void
    {
        $this->pool()->set('k', 1);
        $this->pool()->get('k');
        $start = microtime(true);
        $trips = Fork::map(4, fn () => $this->tripsOf(function () use ($start): void {
            for ($cache = $this->pool(0.2); microtime(true) < $start + 1; usleep(100)) {
                $cache->get('k');
            }
            // The machine may have stalled for all that time.
            $cache->get('k');
        }));
        self::assertGreaterThan(0, array_sum($trips));
        self::assertLessThan(2 + 2 * (microtime(true) - $start) / 0.2, array_sum($trips));
    }

    public function testAValueThatIsOvertakenOnItsWayIsNotKept(): void
    {
        $this->pool()->get('first');
        $overtakers = [
            fn ($key) => [$this->elsewhere("\$cache->set('$key', 'new')"), $this->later('first')],
            fn ($key) => [$this->elsewhere("\$cache->clear(); \$cache->set('$key', 'new')"), $this->later('first')],
            fn ($key) => $this->pool()->set($key, 'new'),
            fn ($key) => [$this->pool()->clear(), $this->pool()->set($key, 'new')],
            fn ($key) => [$this->redis->flushAll(), $this->pool()->set($key, 'new')],
        ];
        foreach ($overtakers as $number => $overtake) {
            foreach (["present$number" => 'old', "absent$number" => null] as $key => $old) {
                $old && $this->pool()->set($key, $old);
                $this->afterNextReply = fn () => $overtake($key);
                self::assertSame([$old, 'new'], [$this->pool()->get($key), $this->pool()->get($key)], $key);
            }
        }
    }

    public function testAValueIsKeptThoughOtherKeysChangeOnItsWay(): void
    {
        $this->pool()->get('first');
        // One key in 128 shares its mark with the other, and is not kept.
        $isKept = function (int $number): bool {
            $this->pool()->set("k$number", 1);
            $this->afterNextReply = fn () => $this->pool()->increment('busy');
            $this->pool()->get("k$number");
            return $this->tripsOf(fn () => $this->pool()->get("k$number")) === 0;
        };
        self::assertGreaterThan(4, count(array_filter(range(1, 10), $isKept)));
    }

    public function testAWriteDuringWakeupIsNotUndone(): void
    {
        $this->pool()->set('k', new Sleeper());
        Sleeper::$onWakeup = function (): void {
            Sleeper::$onWakeup = null;
            $this->pool()->set('k', 'new');
        };
        self::assertInstanceOf(Sleeper::class, $this->pool()->get('k'));
        self::assertSame('new', $this->pool()->get('k'));
    }

    public function testALostLogDropsEveryCopy(): void
    {
        $log = "zm1:{pool:$this->key}:log";
        $losses = [
            'evicted' => fn () => $this->redis->del($log),
            'evicted and begun again' => fn () => [$this->redis->del($log), $this->elsewhere('$cache->set("x", 1)')],
            'overrun' => fn () => $this->elsewhere('$cache->setMultiple(array_fill(0, 10_300, 1))'),
            'another history under the same id' => function () use ($log): void {
                $id = array_key_last($this->redis->xRange($log, '-', '+'));
                $this->redis->del($log);
                $this->redis->xAdd($log, $id, ['c' => '0123456789abcdef x']);
            },
        ];
        foreach ($losses as $name => $lose) {
            $this->pool()->set('k', 1);
            self::assertSame(1, $this->pool()->get('k'));
            $this->redis->set("zm1:{pool:$this->key}:e:k", '2');
            self::assertSame(1, $this->later('k'));
            $lose();
            self::assertSame(2, $this->later('k'), $name);
            self::assertLessThan(10_200, $this->redis->xLen($log));
        }
        $this->pool()->set('k', 1);
        self::assertGreaterThan(6 * 86_400, $this->redis->ttl($log));
    }

    public function testACopyEndsWithItsEntry(): void
    {
        $this->pool()->set('k', 1, 1);
        $this->redis->pExpire("zm1:{pool:$this->key}:e:k", 200);
        $this->pool()->get('k');
        Wait::until(fn () => !$this->redis->exists("zm1:{pool:$this->key}:e:k"), 'the expiry');
        self::assertNull($this->pool()->get('k'));
    }

    public function testNamespacesAreApart(): void
    {
        $names = ['', 'a', 'a*', 'a}:e:', '%61', '[a]', "{\0\\", 'absent pool:a', str_repeat('n', 4096)];
        $pools = array_map(fn ($name) => new SimpleCache($name, origin: $this->origin(self::BRIEF)), $names);
        $local = new SimpleCache('a');
        $offload = new OffloadCacheOrigin($this->origin(), 'a');
        self::assertSame([true, true], [$local->set('k', 'local'), $offload->set('k', 'offload', 60)]);
        array_map(fn ($pool, $number) => $pool->set('k', $number), $pools, array_keys($pools));
        $this->redis->mSet(array_fill_keys(range(1, 5000), 'foreign'));
        $expected = array_keys($pools);
        foreach ($pools as $number => $pool) {
            self::assertSame($expected, array_map(fn ($pool) => $pool->get('k'), $pools));
            self::assertTrue($pool->clear());
            $expected[$number] = null;
        }
        self::assertSame(['local', 'offload'], [$local->get('k'), $offload->get('k')]);
        self::assertSame(["zm1:{offload:a}:e:k"], $this->redis->keys('zm1:*}:e:k'));
        self::assertCount(5000, array_filter($this->redis->mGet(range(1, 5000))));
    }

    public function testEveryKindOfClient(): void
    {
        $values = ['bytes' => random_bytes(300), 'empty' => '', 'list' => [1.5, false], 'n' => PHP_INT_MAX - 1];
        foreach (Clients::REDIS as $name) {
            $origin = new RedisOrigin(Clients::redis($name), self::LONG);
            $cache = new \ZM\Cache\AtomicCache("$this->key $name", origin: $origin);
            self::assertSame([true, $values], [$cache->setMultiple($values), $cache->getMultiple(array_keys($values))]);
            self::assertSame([PHP_INT_MAX, false], [$cache->increment('n'), $cache->increment('n')], $name);
            self::assertSame([true, null], [$cache->clear(), $cache->get('n')], $name);
        }
        self::assertSame('', $this->logged());
    }

    public function testOffloadLooksAtRedisBeforeItRunsATask(): void
    {
        $manager = new OffloadManager(new OffloadCacheOrigin($this->origin(), $this->key));
        self::assertFalse($manager->getCache()->get('k')->isFromCache());
        $this->elsewhere("(new Aol\\Offload\\OffloadManager(
            new Aol\\Offload\\Cache\\OffloadCacheOrigin(\$origin, '$this->key')
        ))->fetchCached('k', 600, fn () => 'theirs')");
        self::assertSame('theirs', $manager->fetchCached('k', 600, fn () => 'ours')->getData());
    }
}
