<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Origin;

use Closure;
use ZM\Cache\AtomicCache;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\RedisNode;
use ZM\Cache\Test\RedisSentinel;

/** A call takes effect at most once, however often its client sends it. */
final class RetriesTest extends OriginCase
{
    public function testACallThatIsSentTwiceGivesItsFirstResult(): void
    {
        $cache = $this->sending(fn (Closure $send) => [$send(), $send()][1]);
        self::assertSame([1, 3], [$cache->increment('n'), $cache->increment('n', 2)]);
        self::assertSame([true, false], [$cache->add('k', 'mine'), $cache->add('k', 'again')]);
        self::assertSame([true, false], [$cache->deleteIf('k', 'mine'), $cache->deleteIf('k', 'mine')]);
    }

    public function testASecondSendingDoesNotUndoAnotherMachinesWrite(): void
    {
        $cache = $this->sending(function (Closure $send): mixed {
            $send();
            $this->elsewhere('$cache->set("k", "theirs")');
            return $send();
        });
        foreach (['set' => ['k', 'ours'], 'delete' => ['k'], 'touch' => ['k', 0], 'clear' => []] as $call => $with) {
            self::assertTrue($cache->$call(...$with), $call);
            self::assertSame('theirs', $this->pool(0)->get('k'), $call);
        }
    }

    public function testACallThatArrivesAfterTheNextIsTurnedAway(): void
    {
        $late = null;
        $cache = $this->sending(function (Closure $send) use (&$late): mixed {
            $late ??= $send;
            return $late === $send ? false : $send();
        });
        self::assertSame([false, true], [$cache->set('k', 'first'), $cache->set('k', 'second')]);
        $late();
        self::assertSame('second', $this->pool(0)->get('k'));
    }

    public function testAWorkerLeavesOneReceiptWhichExpires(): void
    {
        array_map(fn () => $this->pool()->increment('n'), range(1, 20));
        self::assertSame(21, (new Fork(fn () => $this->pool()->increment('n')))->result());
        self::assertSame(22, $this->pool()->increment('n'));
        $receipts = $this->redis->keys('*}:w:*');
        self::assertCount(2, $receipts);
        self::assertGreaterThan(0, min(array_map($this->redis->ttl(...), $receipts)));
    }

    public function testPredisUnderSentinelCountsOnce(): void
    {
        $master = new RedisNode();
        $sentinel = new RedisSentinel($master);
        $client = @$sentinel->predis();
        $cache = new AtomicCache($this->key, origin: new RedisOrigin($client, 0));
        self::assertSame(1, @$cache->increment('n'));
        $client->getConnection()->setRetryWait(0);
        stream_set_timeout($client->getConnection()->getMaster()->getResource(), 0, 50_000);
        // Keeps Redis busy for longer than the client waits.
        $stall = "local start = redis.call('TIME') repeat local now = redis.call('TIME')
            until (now[1] - start[1]) * 1e6 + now[2] - start[2] > 400000";
        $staller = stream_socket_client("tcp://$master->address");
        fwrite($staller, 'EVAL "' . strtr($stall, "\n", ' ') . "\" 0\r\n");
        usleep(50_000);
        self::assertSame([2, 3], [@$cache->increment('n'), @$cache->increment('n')]);
    }

    /** @param Closure(Closure): mixed $policy Is given a function that sends the script. */
    private function sending(Closure $policy): AtomicCache
    {
        $client = new class ($this->redis, $policy) {
            public function __construct(private object $client, private Closure $policy)
            {
            }

            public function eval($script, $keyCount, ...$arguments)
            {
                return ($this->policy)(fn () => $this->client->eval($script, $arguments, $keyCount));
            }
        };
        return new AtomicCache($this->key, origin: new RedisOrigin($client, 0));
    }
}
