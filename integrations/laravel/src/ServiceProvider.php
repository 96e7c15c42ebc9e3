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
        // Not in boot(), since another provider may use the cache before that.
        $this->callAfterResolving('cache', static function (CacheManager $manager) use ($origins): void {
            // Laravel 13 binds the closure to the manager, so it cannot say `self` or `$this`.
            $manager->extend('zm', fn (Container $app, array $config): Repository =>
                $manager->repository(ServiceProvider::store($app, $config, $origins), $config));
        });
        // A limiter that exists already may have been given limits.
        if (!$this->app->resolved(RateLimiter::class)) {
            $this->app->extend(RateLimiter::class, static fn (object $limiter, Container $app): object =>
                self::limiter($limiter, $app, $origins));
        }
        // The HTTP kernel binds each request, also in a process that serves many.
        $this->app->rebinding('request', $origins->sync(...));
        $this->callAfterResolving('events', static function (object $events) use ($origins): void {
            $events->listen(JobProcessing::class, $origins->sync(...));
        });
    }

    /**
     * @internal
     * @param array<string, mixed> $config The store's part of config/cache.php.
     */
    public static function store(Container $app, array $config, Origins $origins = new Origins()): Store
    {
        $prefix = self::prefix($app, $config);
        if (!isset($config['origin'])) {
            return new Store($prefix);
        }
        $locks = new RedisStore($app->make('redis'), $prefix, $config['lock_connection'] ?? $config['origin']);
        return new Store($prefix, $origins->make($app, $config), $locks);
    }

    /** Laravel's limiter, unless it would count in an origin. */
    private static function limiter(object $limiter, Container $app, Origins $origins): object
    {
        $settings = $app->make('config');
        $name = $settings->get('cache.limiter') ?? $settings->get('cache.default');
        $config = (array) $settings->get("cache.stores.$name") + ['store' => $name];
        $hasOrigin = ($config['driver'] ?? null) === 'zm' && isset($config['origin']);
        if (!$hasOrigin || $limiter::class !== RateLimiter::class) {
            return $limiter;
        }
        $originName = Origins::name($app, $config['origin']);
        $store = new LimiterStore(self::prefix($app, $config), $origins->make($app, $config), $originName);
        return new RateLimiter($app->make('cache')->repository($store, $config));
    }

    /** @param array<string, mixed> $config */
    private static function prefix(Container $app, array $config): string
    {
        return (string) ($config['prefix'] ?? $app->make('config')->get('cache.prefix'));
    }
}
