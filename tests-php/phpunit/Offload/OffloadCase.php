<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Offload;

use Aol\Offload\Cache;
use Aol\Offload\Lock;
use PHPUnit\Framework\TestCase;
use Redis;
use Throwable;
use ZM\Cache\Test\MemcachedServer;
use ZM\Cache\Test\RedisServer;

/** Every cache and lock by name, on servers that start when first needed. */
abstract class OffloadCase extends TestCase
{
    protected const BACKENDS = ['shared', 'memory', 'phpredis', 'phpredis with options', 'predis', 'memcached'];

    /** Unique to the test. */
    protected string $key;

    protected function setUp(): void
    {
        $this->key = bin2hex(random_bytes(8));
    }

    protected static function named(string ...$names): array
    {
        return array_combine($names, array_chunk($names, 1));
    }

    protected static function cache(string $name): Cache\OffloadCacheInterface
    {
        return match ($name) {
            'shared' => new Cache\OffloadCacheShared(),
            'memory' => new Cache\OffloadCacheMemory(),
            'memcached' => new Cache\OffloadCacheMemcached(self::memcached()->client()),
            'tiered' => new Cache\OffloadCacheTiered(self::cache('shared'), self::cache('predis')),
            default => new Cache\OffloadCacheRedis(self::redisClient($name)),
        };
    }

    protected static function lock(string $name): Lock\OffloadLockInterface
    {
        return match ($name) {
            'shared' => new Lock\OffloadLockShared(),
            'memory' => new Lock\OffloadLockMemory(),
            'memcached' => new Lock\OffloadLockMemcached(self::memcached()->client()),
            default => new Lock\OffloadLockRedis(self::redisClient($name)),
        };
    }

    protected static function redis(): RedisServer
    {
        static $server;
        return $server ??= new RedisServer();
    }

    protected static function memcached(): MemcachedServer
    {
        static $server;
        return $server ??= new MemcachedServer();
    }

    protected static function thrownBy(callable $call): Throwable
    {
        try {
            $call();
        } catch (Throwable $thrown) {
            return $thrown;
        }
        self::fail('nothing was thrown');
    }

    private static function redisClient(string $name): object
    {
        $client = $name === 'predis' ? self::redis()->predis() : self::redis()->phpredis();
        if ($name === 'phpredis with options') {
            $client->setOption(Redis::OPT_PREFIX, 'app:');
            $client->setOption(Redis::OPT_SERIALIZER, Redis::SERIALIZER_PHP);
        }
        return $client;
    }
}
