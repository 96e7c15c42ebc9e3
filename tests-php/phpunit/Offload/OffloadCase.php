<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Offload;

use Aol\Offload\Cache;
use Aol\Offload\Lock;
use PHPUnit\Framework\TestCase;
use Throwable;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\TempDir;

/** Every cache and lock by name. */
abstract class OffloadCase extends TestCase
{
    protected const BACKENDS = ['shared', 'memory', 'phpredis', 'phpredis with options', 'predis', 'memcached'];
    protected const ALL_BACKENDS = ['shared', 'memory', ...Clients::REDIS, ...Clients::MEMCACHED];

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
        return match (strtok($name, ' ')) {
            'shared' => new Cache\OffloadCacheShared(),
            'memory' => new Cache\OffloadCacheMemory(),
            'memcached' => new Cache\OffloadCacheMemcached(Clients::memcached($name)),
            'tiered' => new Cache\OffloadCacheTiered(self::cache('shared'), self::cache('predis')),
            'origin' => new Cache\OffloadCacheOrigin(new RedisOrigin(Clients::redis('phpredis'))),
            default => new Cache\OffloadCacheRedis(Clients::redis($name)),
        };
    }

    protected static function lock(string $name): Lock\OffloadLockInterface
    {
        return match (strtok($name, ' ')) {
            'shared' => new Lock\OffloadLockShared(),
            'memory' => new Lock\OffloadLockMemory(),
            'memcached' => new Lock\OffloadLockMemcached(Clients::memcached($name)),
            default => new Lock\OffloadLockRedis(Clients::redis($name)),
        };
    }

    /** Each wait for Memcached's clock takes seconds, and its client's options have no bearing on that clock. */
    protected static function withOneMemcached(array $named): array
    {
        return array_diff_key($named, array_flip(array_slice(Clients::MEMCACHED, 1)));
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

    /** What `$call` writes to the error log. */
    protected static function logOf(callable $call): string
    {
        touch($file = TempDir::create() . '/log');
        $before = ini_set('error_log', $file);
        try {
            $call();
        } finally {
            ini_set('error_log', (string) $before);
        }
        return file_get_contents($file);
    }
}
