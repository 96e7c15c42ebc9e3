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
     * @param ?string $base Its folder, as `install()` gives it. By default it is a new one.
     */
    public static function application(array $config = [], ?string $base = null): Application
    {
        self::load();
        if (($config['database']['redis']['client'] ?? null) === 'predis') {
            require_once 'Predis/autoload.php';
        }
        $providers = [FilesystemServiceProvider::class, CacheServiceProvider::class, RedisServiceProvider::class];
        $app = new Application($base ?? self::install());
        $config = array_replace_recursive(['cache' => ['default' => 'zm', 'prefix' => 'shop']], $config);
        $app->instance('config', new Repository($config + ['app' => ['providers' => $providers]]));
        Facade::clearResolvedInstances();
        Facade::setFacadeApplication($app);
        $app->registerConfiguredProviders();
        $app->boot();
        return $app;
    }

    /** A new folder for an application. */
    public static function install(): string
    {
        $base = TempDir::create();
        mkdir("$base/bootstrap/cache", recursive: true);
        mkdir("$base/vendor/composer", recursive: true);
        file_put_contents("$base/vendor/composer/installed.json", json_encode(['packages' => [self::manifest()]]));
        return $base;
    }

    /** For a phpt file's SKIPIF section. */
    public static function skipBefore(int $version): void
    {
        self::load();
        if ((int) Application::VERSION < $version) {
            exit("skip needs Laravel $version, through LARAVEL_AUTOLOAD");
        }
    }

    /**
     * The settings of an application whose store `zm` has this Redis as its origin. Its store `redis` is Laravel's own,
     * on the same connection.
     *
     * @param array<string, mixed> $store More of the store's options.
     * @return array<string, mixed>
     */
    public static function overOrigin(RedisServer $server, array $store = [], string $client = 'phpredis'): array
    {
        $connection = $client === 'predis'
            ? ['scheme' => 'unix', 'path' => $server->socket]
            : ['host' => $server->socket, 'port' => 0];
        $stores = [
            'zm' => $store + ['driver' => 'zm', 'origin' => 'cache', 'max_lag' => 0],
            'redis' => ['driver' => 'redis', 'connection' => 'cache', 'lock_connection' => 'cache', 'prefix' => 'own'],
        ];
        return [
            'cache' => ['stores' => $stores],
            'database' => ['redis' => ['client' => $client, 'options' => ['prefix' => 'app:'], 'cache' => $connection]],
        ];
    }

    /**
     * Runs code in such an application on another machine, and gives its output. It has `Cache` and `Show`.
     *
     * @param array<string, mixed> $config
     */
    public static function elsewhere(array $config, string $code): string
    {
        $start = 'use Illuminate\Support\Facades\Cache; use ZM\Cache\Test\Show; require $argv[1];
            ZM\Cache\Test\Laravel::application(json_decode($argv[2], true));';
        $ini = ['extension' => ['ctype', 'mbstring', 'igbinary', 'redis']];
        return Php::run("$start $code;", $ini, [__DIR__ . '/autoload.php', json_encode($config)])->output();
    }

    /** @return array<string, mixed> */
    private static function manifest(): array
    {
        return json_decode(file_get_contents(self::PACKAGE . '/composer.json'), true, flags: JSON_THROW_ON_ERROR);
    }
}
