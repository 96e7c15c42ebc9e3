<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Offload;

use Aol\Offload\Cache\OffloadCacheInterface;
use Aol\Offload\Deferred\OffloadDeferred;
use Aol\Offload\Exceptions\OffloadDrainException;
use Aol\Offload\Lock\OffloadLockInterface;
use Aol\Offload\OffloadManager;
use Aol\Offload\OffloadRun;
use ArrayObject;
use DomainException;
use Error;
use PHPUnit\Framework\Attributes\DataProvider;
use ZM\Cache\Test\Wait;

/** The manager's behaviour, over every cache and every lock. */
final class ManagerTest extends OffloadCase
{
    private OffloadCacheInterface $cache;
    private OffloadLockInterface $lock;

    public static function pairs(): array
    {
        $pairs = [];
        foreach (['tiered', 'origin', ...self::BACKENDS] as $cache) {
            foreach (self::BACKENDS as $lock) {
                $pairs["$cache, locked by $lock"] = [[$cache, $lock]];
            }
        }
        return $pairs;
    }

    /** @dataProvider pairs */
    #[DataProvider('pairs')]
    public function testMissRunsNowAndFreshHitRunsNothing(array $pair): void
    {
        $manager = $this->manager($pair);
        foreach ([['rows' => [1, 2.5, "\0"]], null, false, new ArrayObject([1])] as $index => $data) {
            $before = time();
            $miss = $manager->fetchCached("$this->key$index", 60, fn () => $data);
            self::assertSame([$data, false], [$miss->getData(), $miss->isFromCache()]);
            self::assertSame([0, false], [$miss->getExpireTime(), $miss->isStale()]);
            $hit = $manager->fetch("$this->key$index", self::fail(...));
            self::assertSame(serialize($data), serialize($hit->getData()));
            self::assertSame([true, false, false], [$hit->isFromCache(), $hit->isStale(), $manager->hasWork()]);
            self::assertContains($hit->getExpireTime() - 60, range($before, time()));
            self::assertLessThan(0, $hit->getStaleTime());
        }
    }

    /** @dataProvider pairs */
    #[DataProvider('pairs')]
    public function testStaleHitIsReturnedAndRefreshedByDrain(array $pair): void
    {
        $manager = $this->stale($pair);
        $result = $manager->fetchCached($this->key, 60, fn () => $this->isLocked() ? 'new' : 'ran without the lock');
        self::assertSame(['old', true, true], [$result->getData(), $result->isStale(), $manager->hasWork()]);
        self::assertSame([$this->key => 'new'], $manager->drain());
        self::assertSame(['new', false], [$this->stored($manager), $manager->hasWork()]);
        self::assertFalse($this->isLocked());
    }

    /** @dataProvider pairs */
    #[DataProvider('pairs')]
    public function testRefreshIsSkippedOnceAnotherHasDoneIt(array $pair): void
    {
        $first = $this->stale($pair);
        $second = new OffloadManager($this->cache, $this->lock);
        $first->fetchCached($this->key, 60, fn () => 'first');
        $second->fetchCached($this->key, 60, fn () => 'second');
        self::assertSame([[$this->key => 'first'], []], [$first->drain(), $second->drain()]);
        self::assertFalse($this->isLocked());
    }

    /** @dataProvider pairs */
    #[DataProvider('pairs')]
    public function testForegroundRefreshAndForceRunNow(array $pair): void
    {
        $manager = $this->stale($pair);
        $result = $manager->fetchCached($this->key, 60, fn () => 'new', ['background' => false]);
        self::assertSame('new', $result->getData());
        self::assertSame('forced', $manager->fetch($this->key, fn () => 'forced', ['force' => true])->getData());
        self::assertSame(['forced', false], [$this->stored($manager), $manager->hasWork()]);
    }

    /** @dataProvider pairs */
    #[DataProvider('pairs')]
    public function testZeroTtlsNeitherReadNorStore(array $pair): void
    {
        $manager = $this->stale($pair, ['ttl_fresh' => 60]);
        $result = $manager->fetch($this->key, fn () => 'new', ['ttl_fresh' => 0, 'ttl_stale' => 0]);
        $manager->queue($this->key, fn () => 'queued');
        self::assertSame(['new', [$this->key => 'queued']], [$result->getData(), $manager->drain()]);
        self::assertSame('old', $this->stored($manager));
        $manager->queueCached($this->key, 60, fn () => 'kept');
        $manager->drain();
        self::assertSame('kept', $this->stored($manager));
    }

    /** @dataProvider pairs */
    #[DataProvider('pairs')]
    public function testRunDecidesWhatIsStored(array $pair): void
    {
        $manager = $this->stale($pair);
        $manager->fetch($this->key, fn (OffloadRun $run) => $run->setBad() ?? 'bad');
        self::assertSame([$this->key => 'bad'], $manager->drain());
        self::assertSame(['old', false], [$this->stored($manager), $this->isLocked()]);
        $manager->queue($this->key, fn (OffloadRun $run) => $run->setTtlFresh(3600));
        $manager->drain();
        self::assertLessThan(-3000, $manager->getCache()->get($this->key)->getStaleTime());
    }

    /** @dataProvider pairs */
    #[DataProvider('pairs')]
    public function testFailingRefreshKeepsTheValueAndTheLock(array $pair): void
    {
        $manager = $this->stale($pair);
        [$exception, $error] = [new DomainException(), new Error()];
        $manager->fetch($this->key, fn () => throw $exception);
        $manager->queue("late$this->key", fn () => new OffloadDeferred(fn () => throw $error));
        $manager->queue("good$this->key", fn () => 'good');
        $thrown = self::thrownBy($manager->drain(...));
        self::assertInstanceOf(OffloadDrainException::class, $thrown);
        self::assertSame([$this->key => $exception, "late$this->key" => $error], $thrown->getDrainedExceptions());
        self::assertSame(["good$this->key" => 'good'], $thrown->getDrainedResults());
        self::assertSame($exception, $thrown->getPrevious());
        self::assertSame(['old', false], [$this->stored($manager), $manager->hasWork()]);
        self::assertSame([true, true], [$this->isLocked(), $this->isLocked('late')]);
    }

    /** @dataProvider pairs */
    #[DataProvider('pairs')]
    public function testExceptionOnAMissReachesTheCallerAndHoldsNothing(array $pair): void
    {
        $manager = $this->manager($pair, ['single_flight' => true]);
        $exception = new DomainException();
        $fail = function () use ($exception) {
            self::assertNull($this->lock->lock("$this->key:flight", 60));
            throw $exception;
        };
        foreach ([$fail, fn () => new OffloadDeferred($fail)] as $task) {
            self::assertSame($exception, self::thrownBy(fn () => $manager->fetch($this->key, $task)->getData()));
            self::assertTrue($this->lock->unlock($this->lock->lock("$this->key:flight", 60)));
        }
        self::assertFalse($manager->getCache()->get($this->key)->isFromCache());
    }

    /** @dataProvider pairs */
    #[DataProvider('pairs')]
    public function testExclusiveTasks(array $pair): void
    {
        $manager = $this->manager($pair);
        $runs = [];
        $task = function (string $name) use (&$runs) {
            return function () use (&$runs, $name) {
                $runs[] = $name;
            };
        };
        $manager->queue($this->key, $task('replaced'));
        $manager->queue($this->key, $task('exclusive'), ['background_release_lock' => false]);
        $manager->drain();
        $manager->queue($this->key, $task('skipped'));
        $manager->queue($this->key, $task('one'), ['exclusive' => false]);
        $manager->queue($this->key, $task('two'), ['exclusive' => false]);
        $manager->drain();
        self::assertSame(['exclusive', 'one', 'two'], $runs);
    }

    /** @dataProvider pairs */
    #[DataProvider('pairs')]
    public function testDeferredIsStoredWhenItCompletes(array $pair): void
    {
        $manager = $this->manager($pair);
        $deferred = new OffloadDeferred(fn () => 'late');
        $result = $manager->fetch($this->key, fn () => $deferred);
        self::assertSame([$deferred, null], [$result->getDeferred(), $this->stored($manager)]);
        self::assertSame(['late', 'late'], [$deferred->wait(), $this->stored($manager)]);
    }

    /** @dataProvider pairs */
    #[DataProvider('pairs')]
    public function testStoredFormIsThatOfThePhpPackage(array $pair): void
    {
        $manager = $this->manager($pair, ['namespace' => 'app:']);
        $expires = time() + 60;
        $this->cache->set("app:$this->key", serialize([['theirs'], $expires]), 60);
        $result = $manager->fetch($this->key, self::fail(...));
        self::assertSame([['theirs'], $expires], [$result->getData(), $result->getExpireTime()]);

        $manager->fetchCached($this->key, 60, fn () => ['ours'], ['namespace' => 'other:']);
        $expires = $manager->fetch($this->key, self::fail(...), ['namespace' => 'other:'])->getExpireTime();
        self::assertSame(serialize([['ours'], $expires]), $this->cache->get("other:$this->key"));

        $this->lock->lock("app:$this->key:lock", 60);
        $manager->queue($this->key, fn () => 'skipped');
        $manager->queue("free$this->key", fn () => 'run');
        self::assertSame(["free$this->key" => 'run'], $manager->drain());
    }

    /** @dataProvider pairs */
    #[DataProvider('pairs')]
    public function testWhatIsNoEntryIsAMiss(array $pair): void
    {
        $cache = $this->manager($pair)->getCache();
        foreach (['junk', serialize('text'), serialize([1]), 'a:2:{i:0;O:4:"Gone":0:{}i:1;i:9999999999;}'] as $stored) {
            $this->cache->set($this->key, serialize(['entry', 9999999999]), 60);
            self::assertTrue($cache->get($this->key)->isFromCache());
            $this->cache->set($this->key, $stored, 60);
            self::assertFalse($cache->get($this->key)->isFromCache());
        }
    }

    /** @dataProvider pairs */
    #[DataProvider('pairs')]
    public function testCacheByHand(array $pair): void
    {
        $cache = $this->manager($pair, ['namespace' => 'app:'])->getCache();
        self::assertTrue($cache->set($this->key, [1], 0.01, 60));
        $results = $cache->getMany(["no$this->key", $this->key]);
        self::assertSame([null, [1]], [$results[0]->getData(), $results[1]->getData()]);
        Wait::until($results[1]->isStale(...), 'the result to turn stale');
        self::assertSame(1, $cache->delete([$this->key]));
        self::assertFalse($cache->get($this->key)->isFromCache());
    }

    private function manager(array $pair, array $options = []): OffloadManager
    {
        [$this->cache, $this->lock] = [self::cache($pair[0]), self::lock($pair[1])];
        $options += ['ttl_stale' => 60, 'background_timeout' => 60];
        return new OffloadManager($this->cache, $this->lock, $options);
    }

    private function stale(array $pair, array $options = []): OffloadManager
    {
        $manager = $this->manager($pair, $options);
        $manager->getCache()->set($this->key, 'old', 0, 60);
        return $manager;
    }

    private function stored(OffloadManager $manager): mixed
    {
        return $manager->getCache()->get($this->key)->getData();
    }

    private function isLocked(string $prefix = ''): bool
    {
        return !$this->lock->unlock($this->lock->lock("$prefix$this->key:lock", 60));
    }
}
