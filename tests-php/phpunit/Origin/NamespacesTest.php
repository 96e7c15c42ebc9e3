<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Origin;

use ZM\Cache\AtomicCache;
use ZM\Cache\Exception\InvalidArgumentException;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;

/** An origin's name, and what `clear()` does to a namespace. */
final class NamespacesTest extends OriginCase
{
    public function testOriginsWithDifferentNamesKeepTheirCopiesApart(): void
    {
        $pools = [];
        foreach (['', 'one', str_repeat('/', 4000)] as $database => $name) {
            $client = $this->server->phpredis();
            $client->select($database);
            $pools[] = new AtomicCache(str_pad($this->key, 4096), origin: new RedisOrigin($client, self::LONG, $name));
            $pools[$database]->set('k', $database);
            $pools[$database]->get('k');
        }
        $this->server->stop();
        self::assertSame([0, 1, 2], array_map(fn ($pool) => $pool->get('k'), $pools));
    }

    public function testANameChangesNothingInRedis(): void
    {
        (new AtomicCache($this->key, origin: $this->origin(name: 'named')))->set('k', 1);
        self::assertSame('1', $this->elsewhere('echo $cache->get("k")'));
    }

    public function testANameThatIsTooLongIsRefused(): void
    {
        $this->expectException(InvalidArgumentException::class);
        $this->origin(name: str_repeat('n', 4001));
    }

    public function testAnotherWorkersClearShowsAtOnce(): void
    {
        $cache = $this->pool();
        $cache->set('k', 1);
        self::assertSame([1, 1], [$cache->get('k'), $cache->get('k')]);
        self::assertTrue((new Fork(fn () => $this->pool()->clear()))->result());
        self::assertNull($cache->get('k'));
    }

    /** A walk over the table would have removed them. */
    public function testDroppedCopiesAreLeftToEvictionAndNotShown(): void
    {
        $cache = $this->pool();
        $cache->set('k', 1);
        $cache->get('k');
        $shown = fn () => array_keys(array_column(Status::keys('origin'), 'namespace'), "pool:$this->key");
        self::assertCount(1, $shown());
        self::assertSame(1, Status::peek('origin', 'k', "pool:$this->key"));
        $cache->clear();
        self::assertSame([[], null], [$shown(), Status::peek('origin', 'k', "pool:$this->key")]);
        self::assertSame(1, Status::clear('origin', "pool:$this->key"));
    }

    public function testAScriptTouchesOnlyTheKeysThatItDeclares(): void
    {
        $strict = new class ($this->redis) {
            private const GUARD = "local real, declared = redis, {}
                for _, key in ipairs(KEYS) do declared[key] = true end
                local function checking(call) return function(name, key, ...)
                    if name ~= 'INFO' and name ~= 'SCAN' and not declared[key] then error('undeclared ' .. key) end
                    return call(name, key, ...)
                end end
                local redis = {call = checking(real.call), pcall = checking(real.pcall)}\n";

            public function __construct(private object $client)
            {
            }

            public function eval($script, $keyCount, ...$arguments)
            {
                return $this->client->eval(self::GUARD . $script, $arguments, $keyCount);
            }
        };
        $cache = new AtomicCache($this->key, origin: new RedisOrigin($strict));
        self::assertTrue($cache->setMultiple(array_fill(0, 2500, 'value')));
        self::assertSame([true, 1, true], [$cache->add('a', 'x'), $cache->increment('n'), $cache->touch('n', 60)]);
        self::assertSame([true, 1, true], [$cache->deleteIf('a', 'x'), $cache->get('n'), $cache->clear()]);
        self::assertSame([[], ''], [$this->redis->keys('*}:e:*'), $this->logged()]);
    }
}
