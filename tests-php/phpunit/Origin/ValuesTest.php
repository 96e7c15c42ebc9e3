<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Origin;

use ArrayObject;
use DateTimeImmutable;
use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Status;

final class ValuesTest extends OriginCase
{
    /** What the fixture holds. */
    private static function released(): array
    {
        $object = (object) ['name' => "\0\xff"];
        return [
            'int' => PHP_INT_MIN, 'digits' => '12', 'float' => 0.1 + 0.2, 'null' => null, 'false' => false,
            'array' => ['a' => [1, 2], 7 => ''], 'objects' => [$object, $object, new ArrayObject([1])],
            'date' => new DateTimeImmutable('2026-01-02 03:04:05.678 Europe/Paris'),
        ];
    }

    public function testFormat1Opens(): void
    {
        $fixture = file_get_contents(__DIR__ . '/../../origin/fixtures/format-1.json');
        $entries = array_map(base64_decode(...), json_decode($fixture, true));
        $this->redis->mSet($entries);
        $cache = new SimpleCache('my app', origin: $this->origin());
        foreach (['from Redis', 'from the copies'] as $source) {
            $read = $cache->getMultiple(array_keys(self::released()), 'absent');
            self::assertSame(serialize(self::released()), serialize($read), $source);
        }
        $offload = new \Aol\Offload\Cache\OffloadCacheOrigin($this->origin(), 'my app');
        self::assertSame('text', $offload->get('a:key'));

        $this->redis->flushAll();
        $cache->setMultiple(self::released());
        $offload->set('a:key', 'text', 60);
        self::assertSame(array_values($entries), $this->redis->mGet(array_keys($entries)));
        $records = array_column($this->redis->xRange('zm1:{pool:my%20app}:log', '-', '+'), 'c');
        self::assertSame(array_keys(self::released()), preg_replace('/^[0-9a-f]{16} /', '', $records));
    }

    public function testHooksRunOnceForAWriteAndCopiesAreExact(): void
    {
        $pool = new CachePool($this->key, origin: $this->origin());
        [$saved, $deferred] = [new Sleeper(), new Sleeper()];
        $pool->save($pool->getItem('saved')->set($saved));
        $pool->saveDeferred($pool->getItem('deferred')->set($deferred));
        self::assertSame([true, 1, 1], [$pool->commit(), $saved->sleeps, $deferred->sleeps]);
        foreach (['saved', 'saved', 'deferred', 'deferred'] as $key) {
            self::assertSame(['sleeps' => 1, 'wakeups' => 1], (array) $pool->getItem($key)->get());
        }
        self::assertSame([], Status::verify());
    }

    public function testAFirstReadRunsWhatUnserializeRuns(): void
    {
        foreach ([Mortal::class => ['destruct'], Sleeper::class => ['wakeup']] as $class => $expected) {
            $this->pool()->set('k', [new $class()]);
            Sleeper::$onWakeup = fn () => Mortal::$events[] = 'wakeup';
            foreach (['first', 'second'] as $read) {
                Mortal::$events = [];
                $this->pool()->get('k');
                self::assertSame($expected, Mortal::$events, "the $read read of $class");
            }
            Sleeper::$onWakeup = null;
        }
    }

    public function testWhatCannotBeStoredLeavesTheOldValue(): void
    {
        $cache = $this->pool();
        $cache->set('k', 'old');
        foreach ([STDIN, [[STDIN]], (object) ['in' => [STDIN]], fn () => 1] as $value) {
            self::assertSame([false, false], [$cache->set('k', $value), $cache->add('new', $value)]);
            self::assertFalse($cache->setMultiple(['k' => $value, 'other' => 1]));
        }
        self::assertSame(['old', 1], [$cache->get('k'), $cache->get('other')]);
    }

    public function testWhatCannotBeRestoredIsAMiss(): void
    {
        $this->elsewhere('class Gone {} $cache->set("gone", [new Gone()])');
        $start = "zm1:{pool:$this->key}:e:";
        $this->redis->mSet(["{$start}cut" => 'a:2:{i:0;', "{$start}empty" => '', "{$start}big" => '1e99']);
        foreach (['gone', 'cut', 'empty', 'big'] as $key) {
            self::assertSame(['none', false], [$this->pool()->get($key, 'none'), $this->pool()->has($key)], $key);
        }
    }

    public function testLargeBatches(): void
    {
        $values = array_combine(array_map(fn ($i) => "k$i", range(1, 1000)), range(1, 1000));
        self::assertTrue($this->pool()->setMultiple($values));
        self::assertSame($values, $this->pool()->getMultiple(array_keys($values)));
        self::assertSame(0, $this->tripsOf(fn () => $this->pool()->getMultiple(array_keys($values))));
        self::assertTrue($this->pool()->deleteMultiple(array_keys($values)));
        self::assertSame([], array_filter($this->pool()->getMultiple(array_keys($values))));
    }

    public function testDeferredItemsAtTheEndOfARequest(): void
    {
        $defer = fn (string $key) => "\$pool = new ZM\\Cache\\CachePool('$this->key', origin: \$origin);
            \$pool->saveDeferred(\$pool->getItem('$key')->set(1));";
        $this->elsewhere($defer('committed'));
        $fatal = "ini_set('display_errors', 0); register_shutdown_function(fn () => exit(0));
            eval('class stdClass {}')";
        $this->elsewhere($defer('dropped') . $fatal);
        self::assertSame([1, null], [$this->pool()->get('committed'), $this->pool()->get('dropped')]);
    }
}
