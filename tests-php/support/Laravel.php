<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use Illuminate\Cache\CacheServiceProvider;
use Illuminate\Config\Repository;
use Illuminate\Filesystem\FilesystemServiceProvider;
use Illuminate\Foundation\Application;
use Illuminate\Redis\RedisServiceProvider;
use Illuminate\Support\Facades\Facade;

/** Debian's Laravel, or the one whose autoloader `LARAVEL_AUTOLOAD` names, with our package installed. */
final class Laravel
{
    private const PACKAGE = __DIR__ . '/../../integrations/laravel';

    public static function load(): void
    {
        // Debian's Laravel is older than its PHP.
        error_reporting(E_ALL & ~E_DEPRECATED);
        require_once getenv('LARAVEL_AUTOLOAD') ?: 'Illuminate/autoload.php';
        foreach (self::manifest()['autoload']['psr-4'] as $prefix => $folder) {
            spl_autoload_register(static function (string $class) use ($prefix, $folder): void {
                if (str_starts_with($class, $prefix)) {
                    require self::PACKAGE . "/$folder" . substr($class, strlen($prefix)) . '.php';
                }
            });
        }
    }

    /**
     * A booted application, which has found the package as it does after `composer require`.
     *
     * @param array<string, mixed> $config
     */
    public static function application(array $config = []): Application
    {
        self::load();
        $base = TempDir::create();
        mkdir("$base/bootstrap/cache", recursive: true);
        mkdir("$base/vendor/composer", recursive: true);
        file_put_contents("$base/vendor/composer/installed.json", json_encode(['packages' => [self::manifest()]]));
        $providers = [FilesystemServiceProvider::class, CacheServiceProvider::class, RedisServiceProvider::class];
        $app = new Application($base);
        $config = array_replace_recursive(['cache' => ['default' => 'zm', 'prefix' => 'shop']], $config);
        $app->instance('config', new Repository($config + ['app' => ['providers' => $providers]]));
        Facade::clearResolvedInstances();
        Facade::setFacadeApplication($app);
        $app->registerConfiguredProviders();
        $app->boot();
        return $app;
    }

    /** @return array<string, mixed> */
    private static function manifest(): array
    {
        return json_decode(file_get_contents(self::PACKAGE . '/composer.json'), true, flags: JSON_THROW_ON_ERROR);
    }
}
