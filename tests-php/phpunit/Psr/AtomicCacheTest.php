<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Psr;

use ArrayObject;
use DateInterval;
use PHPUnit\Framework\TestCase;
use ZM\Cache\AtomicCache;
use ZM\Cache\Exception\InvalidArgumentException;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Wait;

final class AtomicCacheTest extends TestCase
{
    private string $namespace;

    protected function setUp(): void
    {
        $this->namespace = bin2hex(random_bytes(8));
    }

    private function cache(?int $defaultTtl = null): AtomicCache
    {
        return new AtomicCache($this->namespace, $defaultTtl, OverOrigin::ifAsked());
    }

    public function testAddStoresOnlyWhenAbsent(): void
    {
        $cache = $this->cache();
        $this->assertSame([true, false], [$cache->add('key', null), $cache->add('key', 2)]);
        $this->assertNull($cache->get('key', 'absent'));
        $this->assertSame([false, true], [$cache->add('key', 3, 0), $cache->has('key')]);
        $this->assertSame([true, false], [$cache->add('expired', 1, -1), $cache->has('expired')]);
        $this->assertSame([false, false], [$cache->add('resource', [STDIN]), $cache->has('resource')]);
    }

    public function testIncrementCountsInInts(): void
    {
        $cache = $this->cache();
        $this->assertSame([1, 6, -4], [$cache->increment('n'), $cache->increment('n', 5), $cache->increment('n', -10)]);
        $this->assertSame([-4, 0, 0], [$cache->get('n'), $cache->increment('n', 4), $cache->increment('new', 0)]);
        foreach ([PHP_INT_MAX => 1, PHP_INT_MIN => -1] as $limit => $step) {
            $cache->set('n', $limit - $step);
            $this->assertSame([$limit, false], [$cache->increment('n', $step), $cache->increment('n', $step)]);
            $this->assertSame($limit, $cache->get('n'));
        }
        foreach (['1', 1.0, true, null, [1]] as $other) {
            $cache->set('n', $other);
            $this->assertSame([false, $other], [$cache->increment('n'), $cache->get('n', 'absent')]);
        }
        $this->assertSame([7, false], [$cache->increment('expired', 7, ttl: 0), $cache->has('expired')]);
    }

    public function testTouchKeepsTheValue(): void
    {
        $cache = $this->cache();
        $this->assertSame([false, false], [$cache->touch('key', 60), $cache->has('key')]);
        foreach ([null, 1, 'text', str_repeat('long', 100), Samples::rows(5), [new ArrayObject([1])]] as $value) {
            $cache->set('key', $value);
            $this->assertSame([true, true], [$cache->touch('key', new DateInterval('PT1H')), $cache->touch('key')]);
            $this->assertSame(serialize($value), serialize($cache->get('key', 'absent')));
        }
        $this->assertSame([true, false], [$cache->touch('key', 0), $cache->has('key')]);
        $this->assertSame([], Status::verify());
    }

    public function testDeleteIfTakesOnlyTheExpectedString(): void
    {
        $cache = $this->cache();
        $this->assertFalse($cache->deleteIf('lock', ''));
        foreach (['', '7', str_repeat('long', 100)] as $owner) {
            $cache->add('lock', $owner);
            $this->assertSame([false, $owner], [$cache->deleteIf('lock', "$owner "), $cache->get('lock')]);
            $this->assertSame([true, false], [$cache->deleteIf('lock', $owner), $cache->has('lock')]);
        }
        $cache->set('lock', 7);
        $this->assertSame([false, 7], [$cache->deleteIf('lock', '7'), $cache->get('lock')]);
    }

    public function testLifetimes(): void
    {
        [$cache, $brief] = [$this->cache(), $this->cache(defaultTtl: 2)];
        $cache->setMultiple(['extended' => 1, 'endless' => 1], 2);
        $cache->touch('extended', 600);
        $cache->touch('endless');
        $cache->setMultiple(['shortened' => 1, 'defaulted' => 1, 'counted' => 1]);
        $cache->increment('counted', ttl: 1);
        $cache->touch('shortened', 1);
        $brief->touch('defaulted');
        $cache->add('added', 1, 1);
        $brief->increment('counter');
        $cache->increment('counter', ttl: 600);
        $brief = ['shortened', 'defaulted', 'added', 'counter'];
        Wait::until(fn () => !array_filter($cache->getMultiple($brief)), 'the expiry');
        $this->assertSame([1, 1, 2], array_values($cache->getMultiple(['extended', 'endless', 'counted'])));
        $this->assertSame([true, 1], [$cache->add('added', 2), $cache->increment('counter')]);
    }

    public function testBadArgumentsThrow(): void
    {
        foreach (['add', 'increment', 'touch'] as $method) {
            foreach ([['a:b', 1], [1.5, 1], ['key', ...($method === 'touch' ? [] : [1]), 'ttl' => '1']] as $arguments) {
                try {
                    $this->cache()->$method(...$arguments);
                    $this->fail("$method took " . json_encode($arguments));
                } catch (InvalidArgumentException) {
                    $this->assertFalse($this->cache()->has('key'));
                }
            }
        }
    }

    public function testProcessesLoseNothing(): void
    {
        $this->cache()->set('n', 0);
        $won = Fork::map(4, function (): int {
            [$cache, $won] = [$this->cache(), 0];
            for ($i = 0; $i < 300; $i++) {
                $won += (int) $cache->add("key$i", $i);
                $cache->increment('n');
                $cache->touch('n', 600);
            }
            return $won;
        });
        $this->assertSame([300, 1200], [array_sum($won), $this->cache()->increment('n', 0)]);
    }
}
