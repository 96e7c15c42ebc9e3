<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use Illuminate\Contracts\Container\Container;
use Illuminate\Contracts\Foundation\Application;
use Illuminate\Support\ConfigurationUrlParser;
use WeakMap;
use ZM\Cache\RedisOrigin;

/**
 * Makes origins from the application's Redis connections, and brings them up to date.
 *
 * @internal
 */
final class Origins
{
    /** The settings of a connection that decide where its keys lie. */
    private const PLACE = '/^(\d+|(sentinel_)?(host|port|service)|path|database|prefix|options|parameters)$/';

    /** @var WeakMap<RedisOrigin, bool> Whether each is synced for a web request. */
    private readonly WeakMap $made;
    /** An origin that is made later in this request has to catch up too. */
    private bool $hasSyncedAll = false;

    public function __construct()
    {
        $this->made = new WeakMap();
    }

    /** @param array<string, mixed> $config The store's part of config/cache.php. */
    public function make(Container $app, array $config): RedisOrigin
    {
        $redis = $app->make('redis');
        // resolve() makes a new connection, which is what the origin asks for after a failure or a fork.
        $connect = static fn (): object => $redis->resolve($config['origin'])->client();
        $origin = new RedisOrigin($connect, (float) ($config['max_lag'] ?? 0.1), self::name($app, $config['origin']));
        $isCommand = $app instanceof Application && $app->runningInConsole();
        $this->made[$origin] = (bool) ($config['sync'] ?? true);
        if ($this->made[$origin] || $isCommand || $this->hasSyncedAll) {
            $origin->sync();
        }
        return $origin;
    }

    public function beginRequest(): void
    {
        $this->hasSyncedAll = false;
        foreach ($this->made as $origin => $isSynced) {
            if ($isSynced) {
                $origin->sync();
            }
        }
    }

    public function syncAll(): void
    {
        $this->hasSyncedAll = true;
        foreach ($this->made as $origin => $_) {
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
