<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use Illuminate\Cache\CacheManager;
use Illuminate\Cache\RedisStore;
use Illuminate\Contracts\Cache\Repository;
use Illuminate\Contracts\Container\Container;
use Illuminate\Support\ServiceProvider as BaseProvider;
use ZM\Cache\RedisOrigin;

/** Adds the cache driver `zm`, and a store of that name unless the application defines one. */
final class ServiceProvider extends BaseProvider
{
    public function register(): void
    {
        $config = $this->app->make('config');
        $config->set('cache.stores.zm', $config->get('cache.stores.zm') ?? ['driver' => 'zm']);
        // Not in boot(), since another provider may use the cache before that.
        $this->callAfterResolving('cache', static function (CacheManager $manager): void {
            // Laravel 13 binds the closure to the manager, so it cannot say `self` or `$this`.
            $manager->extend('zm', fn (Container $app, array $config): Repository =>
                $manager->repository(ServiceProvider::store($app, $config), $config));
        });
    }

    /**
     * @internal
     * @param array<string, mixed> $config The store's part of config/cache.php.
     */
    public static function store(Container $app, array $config): Store
    {
        $prefix = (string) ($config['prefix'] ?? $app->make('config')->get('cache.prefix'));
        $connection = $config['origin'] ?? null;
        if ($connection === null) {
            return new Store($prefix);
        }
        $redis = $app->make('redis');
        // resolve() makes a new connection, which is what the origin asks for after a failure or a fork.
        $connect = static fn (): object => $redis->resolve($connection)->client();
        $locks = new RedisStore($redis, $prefix, $config['lock_connection'] ?? $connection);
        return new Store($prefix, new RedisOrigin($connect, (float) ($config['max_lag'] ?? 0.1)), $locks);
    }
}
