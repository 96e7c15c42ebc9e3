<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Origin;

use Aol\Offload\Cache\OffloadCacheOrigin;
use Aol\Offload\Cache\OffloadCacheRedis;
use Aol\Offload\Lock\OffloadLockRedis;
use Aol\Offload\OffloadManager;
use PHPUnit\Framework\Attributes\DataProvider;
use Redis;
use RedisArray;
use ZM\Cache\AtomicCache;
use ZM\Cache\GroupCache;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\RedisWithTls;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\Unit\Offload\ClientProxy;

/** A client that has failed, or that the program uses too. */
final class ConnectionsTest extends OriginCase
{
    public static function ways(): array
    {
        return self::named('object', 'persistent', 'Closure with one client', 'wrapper', 'array', 'wrapped array');
    }

    /** @dataProvider ways */
    #[DataProvider('ways')]
    public function testPhpredisRecoversFromATimeout(string $way): void
    {
        $array = new RedisArray([$this->server->socket]);
        $client = str_contains($way, 'array') ? $array->_instance($this->server->socket) : new Redis();
        $client->{$way === 'persistent' ? 'pconnect' : 'connect'}($this->server->socket);
        $client->select(3);
        $cache = $this->over(match ($way) {
            'Closure with one client' => fn () => $client,
            'wrapper' => new ClientProxy($client),
            'array' => $array,
            'wrapped array' => new ClientProxy($array),
            default => $client,
        });
        self::assertSame(1, $cache->increment('n'));
        $client->setOption(Redis::OPT_READ_TIMEOUT, 0.05);
        $this->timeOut($cache);
        $client->setOption(Redis::OPT_READ_TIMEOUT, 60);
        self::assertSame([2, 3], [$cache->increment('n'), $cache->increment('n')]);
        self::assertSame('3', $client->get("zm1:{pool:$this->key}:e:n"));
    }

    public function testPredisRecoversFromATimeout(): void
    {
        foreach ([fn ($client) => $client, fn ($client) => new ClientProxy($client)] as $number => $wrap) {
            $cache = $this->over($wrap($client = $this->server->predis()));
            self::assertSame(1, $cache->increment("n$number"));
            stream_set_timeout($client->getConnection()->getResource(), 0, 50_000);
            $this->timeOut($cache);
            self::assertSame([2, 3], [$cache->increment("n$number"), $cache->increment("n$number")]);
        }
    }

    public function testPredisStaysInItsDatabaseWhenWeCloseIt(): void
    {
        $client = $this->server->predis();
        $client->select(2);
        $cache = $this->over($client);
        self::assertSame(1, $cache->increment('n'));
        $this->redis->config('SET', 'min-replicas-to-write', '1');
        self::assertFalse($cache->increment('n'));
        $this->redis->config('SET', 'min-replicas-to-write', '0');
        self::assertSame(2, $cache->increment('n'));
        self::assertSame('2', $client->get("zm1:{pool:$this->key}:e:n"));
    }

    public function testAClientThatTheProgramLeftAReplyBehindRecovers(): void
    {
        $cache = $this->over($this->redis);
        $this->redis->setOption(Redis::OPT_READ_TIMEOUT, 0.05);
        $this->server->signal(SIGSTOP);
        self::thrownBy(fn () => $this->redis->eval('return 1'));
        $this->server->signal(SIGCONT);
        $this->redis->setOption(Redis::OPT_READ_TIMEOUT, 60);
        $cache->get('k');
        self::assertSame(1, $cache->increment('n'));
    }

    public function testAClientOfAUnixSocketOutlivesARestartWithAllItsSettings(): void
    {
        $this->redis->config('SET', 'requirepass', 'secret');
        $client = $this->server->phpredis();
        $client->auth('secret');
        $client->select(3);
        $client->setOption(Redis::OPT_PREFIX, 'app:');
        $client->setOption(Redis::OPT_READ_TIMEOUT, 42.0);
        $cache = $this->over($client);
        $cache->set('k', 1);
        $this->server->stop();
        self::assertSame([false, false], [@$cache->set('k', 2), $cache->set('k', 2)]);
        $this->server->start();
        $this->server->phpredis()->config('SET', 'requirepass', 'secret');
        self::assertTrue($cache->set('k', 3));
        self::assertSame('3', $client->get("zm1:{pool:$this->key}:e:k"));
        self::assertSame('app:', $client->getOption(Redis::OPT_PREFIX));
        self::assertSame(42.0, $client->getOption(Redis::OPT_READ_TIMEOUT));
        self::assertSame(['db3'], array_keys($client->info('keyspace')));
    }

    public function testAClientWithTlsIsNeverConnectedAgainWithoutIt(): void
    {
        $server = new RedisWithTls();
        [$given, $made] = [$this->over($server->phpredis()), $this->over($server->phpredis(...))];
        self::assertSame([1, 2], [$given->increment('n'), $made->increment('n')]);
        $server->node->stop();
        self::assertSame([false, false], [@$given->set('k', 1), @$made->set('k', 1)]);

        $listener = stream_socket_server("tcp://127.0.0.1:$server->port");
        self::assertSame([false, false], [@$given->set('k', 1), @$given->set('k', 1)]);
        for ($sent = ''; $peer = @stream_socket_accept($listener, 0);) {
            $sent .= fread($peer, 1000);
        }
        self::assertStringNotContainsString(RedisWithTls::PASSWORD, $sent);
        fclose($listener);

        $server->node->start();
        self::assertSame([true, 2], [$made->set('k', 2), $made->get('k')]);
    }

    public function testNoDumpShowsAPassword(): void
    {
        $client = $this->server->predis(['password' => 'the-secret']);
        $dump = static function (object $object): string {
            ob_start();
            var_dump($object, (array) $object);
            debug_zval_dump($object);
            return ob_get_clean() . print_r($object, true) . @var_export($object, true);
        };
        self::assertStringContainsString('the-secret', $dump($client));
        $origin = new RedisOrigin(static fn () => $client);
        $ours = [$this->over($client), new GroupCache('', $origin), new OffloadCacheOrigin($origin)];
        foreach ([...$ours, new OffloadManager(new OffloadCacheRedis($client), new OffloadLockRedis($client))] as $it) {
            self::assertStringNotContainsString('the-secret', $dump($it), $it::class);
        }
    }

    public function testAConnectionThatRedisHasClosedCostsNoCall(): void
    {
        foreach ([$this->server->phpredis(...), $this->server->predis(...)] as $number => $connect) {
            foreach (['made' => $this->over($connect), 'given' => $this->over($connect())] as $way => $cache) {
                self::assertSame(1, $cache->increment("$way$number"));
                $this->redis->rawCommand('CLIENT', 'KILL', 'TYPE', 'normal');
                self::assertSame(2, $cache->increment("$way$number"));
            }
        }
        self::assertSame('', $this->logged());
    }

    public function testAClientIsNotTakenBackToAServerThatTheProgramHasLeft(): void
    {
        $cache = $this->over($client = $this->server->phpredis());
        $cache->set('k', 1);
        $other = new RedisServer();
        $client->connect($other->socket);
        $other->stop();
        self::thrownBy(fn () => @$client->ping());
        self::assertFalse($cache->set('k', 2));
        self::assertSame('1', $this->redis->get("zm1:{pool:$this->key}:e:k"));
    }

    public function testAPersistentConnectionFollowsItsNameAfterAFailover(): void
    {
        $new = new RedisServer();
        symlink($this->server->socket, $name = TempDir::create() . '/primary');
        $request = fn () => $this->over(fn () => self::persistent($name))->set('k', 1);
        self::assertTrue($request());
        $nobody = stream_socket_server('tcp://127.0.0.1:0');
        $this->redis->rawCommand('REPLICAOF', ...explode(':', stream_socket_get_name($nobody, false)));
        unlink($name);
        symlink($new->socket, $name);
        self::assertSame([false, true, true], [$request(), $request(), $request()]);
    }

    public function testAPersistentConnectionsLastDatabaseIsNeitherUsedNorChanged(): void
    {
        self::persistent($this->server->socket)->select(5);
        $client = self::persistent($this->server->socket);
        $database = fn () => preg_replace('/.* db=(\d+) .*/s', '$1', $client->rawCommand('CLIENT', 'INFO'));
        $before = $database();
        self::assertTrue($this->over($client)->set('k', 1));
        self::assertSame(['db0'], array_keys($this->redis->info('keyspace')));
        self::assertSame($before, $database());
    }

    public function testNothingIsQueuedInTheProgramsTransactionOrPipeline(): void
    {
        $this->pool()->set('k', 'old');
        foreach (['multi', 'pipeline'] as $mode) {
            foreach ([$this->redis, new ClientProxy($this->redis), fn () => $this->redis] as $given) {
                $cache = $this->over($given);
                $this->redis->$mode();
                self::assertSame([false, null, false], [$cache->set('k', 'new'), $cache->get('k'), $cache->clear()]);
                self::assertSame(['own'], $this->redis->echo('own')->exec());
                self::assertSame('old', $cache->get('k'));
            }
        }
        self::assertStringNotContainsString('cannot be used', $this->logged());
    }

    public function testPredisInATransactionFailsTheCallAndLeavesNoCopyStale(): void
    {
        $cache = $this->over($client = $this->server->predis());
        $cache->set('k', 'old');
        self::assertSame('old', $cache->get('k'));
        $client->multi();
        self::assertFalse($cache->set('k', 'new'));
        self::assertCount(1, $client->exec());
        self::assertSame('new', $cache->get('k'));
        self::assertStringNotContainsString('cannot be used', $this->logged());
    }

    private static function persistent(string $socket): Redis
    {
        $client = new Redis();
        $client->pconnect($socket);
        return $client;
    }

    private function over(object $client): AtomicCache
    {
        return new AtomicCache($this->key, origin: new RedisOrigin($client, 0));
    }

    private function timeOut(AtomicCache $cache): void
    {
        $this->server->signal(SIGSTOP);
        self::assertFalse($cache->set('other', 1));
        $this->server->signal(SIGCONT);
    }
}
