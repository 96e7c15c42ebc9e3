<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use Illuminate\Contracts\Container\Container;
use Illuminate\Support\ConfigurationUrlParser;
use WeakMap;
use ZM\Cache\RedisOrigin;

/**
 * Makes origins from the application's Redis connections, and syncs those that ask for it.
 *
 * @internal
 */
final class Origins
{
    /** The settings of a connection that decide where its keys lie. */
    private const PLACE = '/^(\d+|(sentinel_)?(host|port|service)|path|database|prefix|options|parameters)$/';

    /** @var WeakMap<RedisOrigin, true> */
    private readonly WeakMap $synced;

    public function __construct()
    {
        $this->synced = new WeakMap();
    }

    /** @param array<string, mixed> $config The store's part of config/cache.php. */
    public function make(Container $app, array $config): RedisOrigin
    {
        $redis = $app->make('redis');
        // resolve() makes a new connection, which is what the origin asks for after a failure or a fork.
        $connect = static fn (): object => $redis->resolve($config['origin'])->client();
        $origin = new RedisOrigin($connect, (float) ($config['max_lag'] ?? 0.1), self::name($app, $config['origin']));
        if ($config['sync'] ?? false) {
            $origin->sync();
            $this->synced[$origin] = true;
        }
        return $origin;
    }

    public function sync(): void
    {
        foreach ($this->synced as $origin => $_) {
            $origin->sync();
        }
    }

    /** The same for all connections to one database with one prefix. The status page shows it, so it has no secret. */
    public static function name(Container $app, string $connection): string
    {
        $redis = (array) $app->make('config')->get('database.redis');
        $parse = (new ConfigurationUrlParser())->parseConfiguration(...);
        $own = isset($redis[$connection])
            ? $parse($redis[$connection])
            : array_map($parse, $redis['clusters'][$connection] ?? []);
        $shared = [
            $redis['options'] ?? [],
            $redis['options']['parameters'][$connection] ?? [],
            isset($redis[$connection]) ? [] : $redis['clusters']['options'] ?? [],
        ];
        $place = self::place([$own + ['database' => 0], ...$shared]);
        return sprintf('db%s-%s', $own['database'] ?? 0, substr(hash('sha256', serialize($place)), 0, 16));
    }

    /**
     * @param array<mixed> $settings
     * @return array<mixed>
     */
    private static function place(array $settings): array
    {
        $place = [];
        foreach ($settings as $name => $value) {
            if (preg_match(self::PLACE, (string) $name) && (is_array($value) || is_scalar($value))) {
                $place[$name] = is_array($value) ? self::place($value) : (string) $value;
            }
        }
        ksort($place, SORT_STRING);
        return $place;
    }
}
