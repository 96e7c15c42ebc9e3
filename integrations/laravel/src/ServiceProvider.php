<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use Illuminate\Cache\CacheManager;
use Illuminate\Cache\RateLimiter;
use Illuminate\Cache\RedisStore;
use Illuminate\Contracts\Cache\Repository;
use Illuminate\Contracts\Container\Container;
use Illuminate\Queue\Events\JobProcessing;
use Illuminate\Support\ServiceProvider as BaseProvider;

/** Adds the cache driver `zm`, and a store of that name unless the application defines one. */
final class ServiceProvider extends BaseProvider
{
    public function register(): void
    {
        $config = $this->app->make('config');
        $config->set('cache.stores.zm', $config->get('cache.stores.zm') ?? ['driver' => 'zm']);
        $origins = new Origins();
        $this->addDriver($origins);
        // A limiter that exists already may have been given limits.
        if (!$this->app->resolved(RateLimiter::class)) {
            $this->app->extend(RateLimiter::class, static fn (object $limiter, Container $app): object =>
                self::limiter($limiter, $app, $origins));
        }
        // The HTTP kernel binds each request, also in a process that serves many.
        $this->app->rebinding('request', $origins->beginRequest(...));
        $this->callAfterResolving('events', static function (object $events) use ($origins): void {
            $events->listen(JobProcessing::class, $origins->syncAll(...));
        });
    }

    /**
     * @internal
     * @param array<string, mixed> $config The store's part of config/cache.php.
     */
    public static function store(Container $app, array $config, Origins $origins = new Origins()): Store
    {
        $prefix = (string) ($config['prefix'] ?? $app->make('config')->get('cache.prefix'));
        if (!isset($config['origin'])) {
            return new Store($prefix);
        }
        $locks = new RedisStore($app->make('redis'), $prefix, $config['lock_connection'] ?? $config['origin']);
        return new Store($prefix, $origins->make($app, $config), $locks, (bool) ($config['throw'] ?? false), $origins);
    }

    /** Not in boot(), since another provider may use the cache before that. */
    private function addDriver(Origins $origins): void
    {
        $addTo = static function (object $manager) use ($origins): void {
            // A test's mock would take the call for a fault of the application.
            if ($manager instanceof CacheManager && !is_a($manager, 'Mockery\LegacyMockInterface')) {
                // Laravel 13 binds the closure to the manager, so it cannot say `self` or `$this`.
                $manager->extend('zm', fn (Container $app, array $config): Repository =>
                    $manager->repository(ServiceProvider::store($app, $config, $origins), $config));
            }
        };
        $this->callAfterResolving('cache', $addTo);
        // Tenancy packages replace the manager.
        $this->app->rebinding('cache', static fn (Container $app, object $manager) => $addTo($manager));
    }

    /** Laravel's limiter, unless it would count in an origin that fails without a word. */
    private static function limiter(object $limiter, Container $app, Origins $origins): object
    {
        $settings = $app->make('config');
        $name = $settings->get('cache.limiter') ?? $settings->get('cache.default');
        $config = (array) $settings->get("cache.stores.$name") + ['store' => $name];
        $hasOrigin = ($config['driver'] ?? null) === 'zm' && isset($config['origin']);
        if (!$hasOrigin || ($config['throw'] ?? false) || $limiter::class !== RateLimiter::class) {
            return $limiter;
        }
        $followed = $app->make('cache')->store($name)->getStore();
        if (!$followed instanceof Store) {
            return $limiter;
        }
        $store = new LimiterStore($followed, $origins->make($app, $config), Origins::name($app, $config['origin']));
        return new RateLimiter($app->make('cache')->repository($store, $config));
    }
}
