<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Offload;

use Aol\Offload\Cache\OffloadCacheInterface;
use Aol\Offload\Cache\OffloadCacheShared;
use Aol\Offload\Deferred\OffloadDeferredInterface;
use Aol\Offload\Encoders\OffloadEncoderInterface;
use Aol\Offload\Lock\OffloadLockInterface;
use Aol\Offload\OffloadManager;
use Aol\Offload\OffloadManagerCacheInterface;
use Aol\Offload\OffloadResult;
use ReflectionClass;
use ReflectionExtension;

/** A program's own classes and PHPUnit's doubles take the place of any part. */
final class MocksTest extends OffloadCase
{
    public function testAllButTheDeferredsCanBeMocked(): void
    {
        $final = [];
        foreach (preg_grep('/^Aol\b/', (new ReflectionExtension('zm_cache'))->getClassNames()) as $name) {
            $class = new ReflectionClass($name);
            if ($class->isFinal()) {
                $final[] = $class->getShortName();
            } else {
                self::assertInstanceOf($name, $this->createMock($name));
            }
        }
        self::assertSame(['OffloadDeferred', 'OffloadDeferredComplete'], $final);
    }

    public function testARefreshMakesEachCallOnce(): void
    {
        $cache = $this->createMock(OffloadCacheInterface::class);
        $lock = $this->createMock(OffloadLockInterface::class);
        $cache->expects(self::once())->method('get')->with('ns:key', ['a' => 1])->willReturn(serialize(['old', 1]));
        $cache->expects(self::once())->method('set')
            ->with('ns:key', self::stringContains('new'), self::identicalTo(15), ['a' => 1, 'b' => 2]);
        $lock->expects(self::once())->method('lock')->with('ns:key:lock', self::identicalTo(5))->willReturn(['token']);
        $lock->expects(self::once())->method('unlock')->with(['token']);

        $manager = new OffloadManager($cache, $lock, ['namespace' => 'ns:', 'cache_options' => ['a' => 1]]);
        $result = $manager->fetchCached('key', 10, fn ($run) => $run->setCacheOptions(['b' => 2]) ?? 'new');
        self::assertSame(['old', ['key' => 'new']], [$result->getData(), $manager->drain()]);
    }

    public function testSubclassOfTheSharedCacheIsNotBypassed(): void
    {
        $cache = $this->getMockBuilder(OffloadCacheShared::class)->onlyMethods(['get'])->getMock();
        $cache->method('get')->willReturn(serialize(['mocked', PHP_INT_MAX]));
        self::assertSame('mocked', (new OffloadManager($cache))->fetch($this->key, self::fail(...))->getData());
    }

    public function testSubclassSeesEveryFetchAndQueue(): void
    {
        $manager = new class extends OffloadManager {
            public $calls = [];
            protected $default_options = ['ttl_stale' => 60, 'own' => 'kept'];

            public function fetch($key, callable $repopulate, $options = [])
            {
                $this->calls[] = ['fetch', $options['ttl_fresh'], $this->default_options['background_timeout']];
                return parent::fetch($key, $repopulate, $options);
            }

            public function queue($key, callable $task, $options = [])
            {
                parent::queue($key, $task, $options);
                $this->calls[] = ['queue', $options['ttl_fresh'], count($this->tasks), $this->default_options['own']];
            }
        };
        $manager->getCache()->set($this->key, 'old', 0, 60);
        $manager->fetchCached($this->key, 7, fn () => 'new');
        $manager->queueCached('other', 8, fn () => 'new');
        self::assertSame([['fetch', 7, 5], ['queue', 7, 1, 'kept'], ['queue', 8, 2, 'kept']], $manager->calls);
    }

    public function testSubclassCanChangeTheDefaultsLater(): void
    {
        $manager = new class extends OffloadManager {
            public function force()
            {
                $this->default_options['force'] = true;
            }
        };
        $manager->fetchCached($this->key, 60, fn () => 'first');
        $manager->force();
        self::assertSame('second', $manager->fetch($this->key, fn () => 'second')->getData());
    }

    public function testSubclassCanReplaceTheManagersCache(): void
    {
        $result = $this->createConfiguredMock(OffloadResult::class, ['isFromCache' => true, 'isStale' => true]);
        $cache = $this->createConfiguredMock(OffloadManagerCacheInterface::class, ['get' => $result]);
        $cache->expects(self::once())->method('set')->with($this->key, 'new', 0, 5, []);
        $manager = new class ($cache) extends OffloadManager {
            public function __construct($cache)
            {
                parent::__construct();
                $this->cache = $cache;
            }
        };
        self::assertSame($result, $manager->fetch($this->key, fn () => 'new'));
        self::assertSame([$this->key => 'new'], $manager->drain());
    }

    public function testEncoderAndDecoder(): void
    {
        $cache = (new OffloadManager())->getCache();
        $encoder = $this->createConfiguredMock(OffloadEncoderInterface::class, ['encode' => 'encoded']);
        $decoder = $this->createMock(OffloadEncoderInterface::class);
        $decoder->expects(self::once())->method('decode')->with('encoded')->willReturn(['decoded', 1]);
        $cache->setEncoder($encoder);
        self::assertSame($encoder, $cache->getDecoder());
        $cache->setDecoder($decoder);
        $cache->set($this->key, 'data', 60, 0);
        self::assertSame([$encoder, 'decoded'], [$cache->getEncoder(), $cache->get($this->key)->getData()]);
    }

    public function testDeferredThatNeverCallsBackIsStillStored(): void
    {
        $manager = new OffloadManager();
        $deferred = $this->createConfiguredMock(OffloadDeferredInterface::class, ['wait' => 'late']);
        self::assertSame('late', $manager->fetchCached($this->key, 60, fn () => $deferred)->getData());
        self::assertSame('late', $manager->getCache()->get($this->key)->getData());
    }
}
