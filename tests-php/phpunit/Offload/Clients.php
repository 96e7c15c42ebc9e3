<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Offload;

use Memcached;
use PHPUnit\Framework\Assert;
use Predis\Client;
use Redis;
use RedisArray;
use ZM\Cache\Test\MemcachedServer;
use ZM\Cache\Test\RedisClusterServers;
use ZM\Cache\Test\RedisNode;
use ZM\Cache\Test\RedisServer;

/** Each kind of client by name, on servers that start when first needed. */
final class Clients
{
    public const REDIS = [
        'phpredis', 'phpredis with options', 'phpredis with JSON', 'phpredis with igbinary',
        'phpredis with literal replies',
        'RedisArray', 'RedisArray with options', 'RedisArray with JSON',
        'RedisCluster', 'RedisCluster with options', 'RedisCluster with JSON', 'RedisCluster with literal replies',
        'wrapped phpredis', 'wrapped RedisArray', 'wrapped RedisCluster', 'phpredis with the eval of Predis',
        'predis', 'predis with a prefix', 'predis without exceptions', 'predis replication', 'predis sharding',
        'predis cluster', 'predis cluster with a prefix', 'predis cluster without exceptions',
        'wrapped predis', 'wrapped predis cluster',
    ];
    public const MEMCACHED = [
        'memcached', 'memcached noreply', 'memcached buffered', 'memcached noreply buffered prefixed',
        'memcached binary', 'memcached binary noreply', 'memcached binary buffered',
        'memcached binary noreply buffered prefixed',
    ];

    private static array $servers = [];

    /** Predis's tests need phpredis too, to look at the server. */
    public static function skipWithout(string $extension): void
    {
        extension_loaded($extension) || Assert::markTestSkipped("this PHP lacks the $extension extension");
    }

    public static function redisServer(int $number = 0): RedisServer
    {
        self::skipWithout('redis');
        return self::$servers["redis $number"] ??= new RedisServer();
    }

    public static function memcachedServer(): MemcachedServer
    {
        self::skipWithout('memcached');
        return self::$servers['memcached'] ??= new MemcachedServer();
    }

    public static function cluster(): RedisClusterServers
    {
        self::skipWithout('redis');
        return self::$servers['cluster'] ??= new RedisClusterServers();
    }

    /** A connection to each server that takes the named client's writes. */
    public static function masters(string $name): array
    {
        return array_map(fn ($server) => $server->phpredis(), match (true) {
            stripos($name, 'cluster') !== false => self::cluster()->nodes,
            str_contains($name, 'replication') => [self::replicated()[0]],
            default => [self::redisServer(), self::redisServer(1)],
        });
    }

    public static function memcached(string $name): Memcached
    {
        $client = self::memcachedServer()->client();
        $options = [
            'binary' => [Memcached::OPT_BINARY_PROTOCOL, true],
            'noreply' => [Memcached::OPT_NOREPLY, true],
            'buffered' => [Memcached::OPT_BUFFER_WRITES, true],
            'prefixed' => [Memcached::OPT_PREFIX_KEY, 'app:'],
        ];
        foreach (array_slice(explode(' ', $name), 1) as $word) {
            $client->setOption(...$options[$word]);
        }
        return $client;
    }

    public static function redis(string $name): object
    {
        self::skipWithout('redis');
        if (str_starts_with($name, 'wrapped ')) {
            return new ClientProxy(self::redis(substr($name, strlen('wrapped '))));
        }
        if ($name === 'phpredis with the eval of Predis') {
            return new class (self::redis('phpredis')) extends ClientProxy {
                public function eval($script, $keyCount, ...$arguments)
                {
                    return $this->client->eval($script, $arguments, $keyCount);
                }
            };
        }
        [$kind, $variant] = preg_split('/ (?=with)/', $name) + [1 => ''];
        return str_starts_with($kind, 'predis') ? self::predis($kind, $variant) : self::phpredis($kind, $variant);
    }

    private static function phpredis(string $kind, string $variant): object
    {
        $client = match ($kind) {
            'phpredis' => self::redisServer()->phpredis(),
            'RedisArray' => new RedisArray([self::redisServer()->socket, self::redisServer(1)->socket]),
            'RedisCluster' => self::cluster()->phpredis(),
        };
        $options = match ($variant) {
            '' => [],
            'with options' => [
                Redis::OPT_PREFIX => 'app:',
                Redis::OPT_SERIALIZER => Redis::SERIALIZER_PHP,
                Redis::OPT_COMPRESSION => Redis::COMPRESSION_LZF,
            ],
            'with JSON' => [Redis::OPT_SERIALIZER => Redis::SERIALIZER_JSON],
            'with igbinary' => [
                Redis::OPT_SERIALIZER => Redis::SERIALIZER_IGBINARY,
                Redis::OPT_COMPRESSION => Redis::COMPRESSION_LZ4,
            ],
            'with literal replies' => [
                Redis::OPT_REPLY_LITERAL => true,
                Redis::OPT_COMPRESSION => Redis::COMPRESSION_ZSTD,
            ],
        };
        array_map($client->setOption(...), array_keys($options), $options);
        return $client;
    }

    private static function predis(string $kind, string $variant): Client
    {
        require_once 'Predis/autoload.php';
        $options = match ($variant) {
            '' => [],
            'with a prefix' => ['prefix' => 'app:'],
            'without exceptions' => ['exceptions' => false],
        };
        if ($variant === 'with a prefix') {
            // Predis 1 prefixes keys through a form of callable that PHP 8.2 deprecates.
            error_reporting(error_reporting() & ~E_DEPRECATED);
        }
        $socket = fn (int $number) => ['scheme' => 'unix', 'path' => self::redisServer($number)->socket];
        return match ($kind) {
            'predis' => new Client($socket(0), $options),
            'predis cluster' => self::cluster()->predis($options),
            'predis sharding' => new Client([$socket(0), $socket(1)], ['cluster' => 'predis']),
            // Predis 1 knows the master by its alias, and later versions by its role.
            'predis replication' => new Client(
                [
                    'tcp://' . self::replicated()[0]->address . '?alias=master&role=master',
                    'tcp://' . self::replicated()[1]->address,
                ],
                ['replication' => version_compare(Client::VERSION, '2', '<') ? true : 'predis'],
            ),
        };
    }

    /** A master and its replica. */
    private static function replicated(): array
    {
        return self::$servers['replicated'] ??= [$master = new RedisNode(), $master->startReplica()];
    }
}
