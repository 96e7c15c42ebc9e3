<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Offload;

use PHPUnit\Framework\Attributes\DataProvider;
use ZM\Cache\Test\Wait;

final class CacheTest extends OffloadCase
{
    public static function caches(): array
    {
        return self::named('tiered', 'origin', ...self::ALL_BACKENDS);
    }

    public static function cachesToWaitFor(): array
    {
        return self::withOneMemcached(self::caches());
    }

    /** @dataProvider caches */
    #[DataProvider('caches')]
    public function testKeepsAnyString(string $name): void
    {
        $cache = self::cache($name);
        self::assertNull($cache->get($this->key));
        foreach (['', '0', "\0\xff\r\n", 'a:1:{i:0;i:1;}', random_bytes(100_000)] as $value) {
            self::assertTrue($cache->set($this->key, $value, 60));
            self::assertSame($value, $cache->get($this->key));
        }
    }

    /** @dataProvider caches */
    #[DataProvider('caches')]
    public function testTellsAnyKeysApart(string $name): void
    {
        $cache = self::cache($name);
        $long = str_repeat('k', 20_000);
        $keys = ['', 5, '05', "a b\r\n", "\0", '缓存', substr($long, -250), substr($long, -251), "{$long}1", "{$long}2"];
        foreach ($keys as $index => $key) {
            self::assertTrue($cache->set($key, "value $index", 60));
        }
        $values = array_map(fn ($index) => "value $index", array_keys($keys));
        self::assertSame($values, array_map($cache->get(...), $keys));
        self::assertSame($values, $cache->getMany($keys));
        self::assertSame(count($keys), $cache->delete($keys));
    }

    /** @dataProvider caches */
    #[DataProvider('caches')]
    public function testGetManyIsAListInKeyOrder(string $name): void
    {
        $cache = self::cache($name);
        [$a, $b] = ["a$this->key", "b$this->key"];
        $cache->set($a, 'A', 60);
        $cache->set($b, 'B', 60);
        self::assertSame(['B', null, 'A', 'B'], $cache->getMany(['x' => $b, 9 => $this->key, 2 => $a, $b]));
        self::assertSame([], $cache->getMany([]));
    }

    /** @dataProvider caches */
    #[DataProvider('caches')]
    public function testDeleteCountsWhatWasThere(string $name): void
    {
        $cache = self::cache($name);
        $cache->set($this->key, 'value', 60);
        self::assertSame([0, 'value'], [$cache->delete([]), $cache->get($this->key)]);
        self::assertSame(1, $cache->delete([$this->key, "other$this->key"]));
        self::assertNull($cache->get($this->key));
    }

    /** @dataProvider caches */
    #[DataProvider('caches')]
    public function testZeroTtlHasExpiredAtOnce(string $name): void
    {
        $cache = self::cache($name);
        $cache->set($this->key, 'old', 60);
        self::assertSame('old', $cache->get($this->key));
        self::assertTrue($cache->set($this->key, 'new', 0));
        self::assertNull($cache->get($this->key));
    }

    /** @dataProvider cachesToWaitFor */
    #[DataProvider('cachesToWaitFor')]
    public function testFractionalTtlEnds(string $name): void
    {
        $cache = self::cache($name);
        $cache->set($this->key, 'lasting', 3600.5);
        self::assertSame('lasting', $cache->get($this->key));
        self::assertTrue($cache->set($this->key, 'value', 0.0001));
        Wait::until(fn () => $cache->get($this->key) === null, 'the entry to expire');
    }

    /** @dataProvider caches */
    #[DataProvider('caches')]
    public function testLongTtlIsKept(string $name): void
    {
        $cache = self::cache($name);
        foreach ([30 * 86400 - 1, 30 * 86400, 30 * 86400 + 1, 400 * 86400, PHP_INT_MAX, INF] as $ttl) {
            self::assertTrue($cache->set($this->key, "for $ttl", $ttl));
            self::assertSame("for $ttl", $cache->get($this->key));
        }
    }

    /** @dataProvider caches */
    #[DataProvider('caches')]
    public function testBadArgumentsAreNamedAndChangeNothing(string $name): void
    {
        $cache = self::cache($name);
        $cache->set($this->key, 'old', 60);
        $calls = [
            '$ttl_seconds' => fn () => $cache->set($this->key, 'new', -1),
            '$value' => fn () => $cache->set($this->key, [], 60),
            '$key' => fn () => $cache->get(null),
            '$keys' => fn () => $cache->delete([$this->key, []]),
        ];
        foreach ($calls as $argument => $call) {
            self::assertStringContainsString($argument, self::thrownBy($call)->getMessage());
        }
        self::assertSame('old', $cache->get($this->key));
    }
}
