<?php

/**
 * Plugin Name: zm_cache object cache
 * Description: Keeps WordPress's object cache in shared memory, through the zm_cache extension.
 * License: MIT
 *
 * Copy this file into wp-content/. Where the extension cannot be used, it leaves WordPress its own cache,
 * so it keeps to syntax that PHP 7.4 can parse.
 */

// WordPress chooses these names, and loads one file.
// phpcs:disable PSR1.Files.SideEffects, PSR1.Classes.ClassDeclaration, PSR1.Methods.CamelCapsMethodName
// phpcs:disable Squiz.Classes.ValidClassName

declare(strict_types=1);

use ZM\Cache\Exception\CacheException;
use ZM\Cache\GroupCache;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Status;

defined('ABSPATH') || exit;

/** Opens the site's cache as wp-config.php asks, and tells the user what is wrong with it. */
final class ZM_Cache_Setup
{
    /** Seconds until a request that is still running sees what other machines have written since it began. */
    private const MAX_LAG = 1.0;
    private const REDIS_TIMEOUT = 1.0;
    private const REDIS_PORT = 6379;

    public static ?GroupCache $shared = null;
    public static ?RedisOrigin $origin = null;
    private static string $obstacle = '';

    /** False if WordPress has to use its own cache. */
    public static function start(): bool
    {
        try {
            self::$shared = self::open();
        } catch (CacheException | RuntimeException $error) {
            self::$obstacle = $error->getMessage();
        }
        add_filter('site_status_tests', [self::class, 'addHealthTest']);
        if (self::$shared === null) {
            self::warn(self::$obstacle . '. What this command changes does not reach the web server\'s cache.');
        } elseif (self::isUnshared()) {
            self::warn('zm_cache.shm_path is not set, so what this command changes does not reach the web server\'s '
                . 'cache, and the site can go on showing old values. Set it for the server and the command line.');
        }
        return self::$shared !== null;
    }

    /** The last chance for a process whose table ends with it. */
    public static function finish(): void
    {
        if (!self::$shared->recover()) {
            self::warn('Redis has missed changes that this command made. When it is back, run "wp cache flush".');
        }
    }

    /**
     * @param array<string, array<string, mixed>> $tests
     * @return array<string, array<string, mixed>>
     */
    public static function addHealthTest(array $tests): array
    {
        $tests['direct']['zm_cache'] = ['label' => 'zm_cache', 'test' => [self::class, 'health']];
        return $tests;
    }

    /** @return array<string, mixed> */
    public static function health(): array
    {
        [$status, $label, $description] = self::diagnosis();
        return [
            'test' => 'zm_cache',
            'status' => $status,
            'label' => $label,
            'description' => '<p>' . esc_html($description) . '</p>',
            'badge' => ['label' => __('Performance'), 'color' => 'blue'],
            'actions' => '',
        ];
    }

    /** @return array{string, string, string} Site Health's status, a label and a description. */
    private static function diagnosis(): array
    {
        if (self::$shared === null) {
            $description = 'WordPress uses its own cache, which lasts for one request: ' . self::$obstacle . '.';
            return ['recommended', 'The zm_cache object cache is not in use', $description];
        }
        if (self::isUnshared()) {
            $description = 'zm_cache.shm_path is not set, so WP-CLI and cron jobs have caches of their own. After they '
                . 'change something, the site goes on showing the old value. Set it in php.ini, for both.';
            return ['critical', 'Changes from the command line do not reach the object cache', $description];
        }
        if (!self::$shared->recover() || !self::$shared->set('zm_cache', 'site health', true, 1)) {
            $description = self::$origin === null
                ? 'The table has no room. Raise zm_cache.memory.'
                : 'Redis at ZM_CACHE_REDIS does not answer, or refuses writes. PHP\'s error log says why.';
            return ['critical', 'The object cache cannot store anything', $description];
        }
        ['error' => $noTable, 'warnings' => $warnings] = Status::counters();
        if ($noTable !== null) {
            return ['recommended', 'The object cache has no shared memory', "Every read goes to Redis: $noTable."];
        }
        $place = self::$origin === null ? 'in shared memory' : 'in Redis, with copies in shared memory';
        $description = implode(' ', ["Its entries are kept $place.", ...$warnings]);
        return [$warnings === [] ? 'good' : 'recommended', 'The zm_cache object cache is in use', $description];
    }

    private static function open(): GroupCache
    {
        if (!class_exists(GroupCache::class, false)) {
            $fault = extension_loaded('zm_cache') ? 'is older than object-cache.php' : 'is not loaded';
            throw new RuntimeException("the zm_cache extension $fault");
        }
        $address = defined('ZM_CACHE_REDIS') ? (string) ZM_CACHE_REDIS : '';
        if ($address !== '') {
            self::$origin = self::originAt($address);
            self::$origin->sync();
        } elseif (PHP_SAPI === 'cgi-fcgi' && self::isUnshared()) {
            throw new RuntimeException('without zm_cache.shm_path, each php-cgi process would have a cache of its own');
        }
        return new GroupCache(self::siteName(), self::$origin);
    }

    private static function isUnshared(): bool
    {
        return self::$origin === null && (string) ini_get('zm_cache.shm_path') === '';
    }

    /** A hash, since the status page shows it and a salt may be a secret. */
    private static function siteName(): string
    {
        $salt = defined('WP_CACHE_KEY_SALT') ? (string) WP_CACHE_KEY_SALT : '';
        if ($salt === '') {
            $host = defined('DB_HOST') ? DB_HOST : '';
            $database = defined('DB_NAME') ? DB_NAME : '';
            $salt = implode("\0", [$host, $database, $GLOBALS['table_prefix'] ?? '']);
        }
        return 'wordpress.' . substr(md5($salt), 0, 16);
    }

    private static function originAt(string $address): RedisOrigin
    {
        if (!extension_loaded('redis')) {
            throw new RuntimeException('ZM_CACHE_REDIS is set, but the redis extension is not loaded');
        }
        $server = self::parseAddress($address);
        $connect = static function () use ($server): Redis {
            $redis = new Redis();
            // Not a persistent connection: phpredis pools those with other programs', whatever database they chose.
            @$redis->connect($server['host'], $server['port'], self::REDIS_TIMEOUT, null, 0, self::REDIS_TIMEOUT);
            if ($server['credentials'] !== []) {
                $redis->auth($server['credentials']);
            }
            if ($server['database'] !== 0 && !$redis->select($server['database'])) {
                throw new RuntimeException("Redis has no database {$server['database']}");
            }
            return $redis;
        };
        return new RedisOrigin($connect, self::MAX_LAG, "{$server['host']}:{$server['port']}/{$server['database']}");
    }

    /** @return array{host: string, port: int, credentials: list<string>, database: int} */
    private static function parseAddress(string $address): array
    {
        if (preg_match('~^(?:unix:(?://)?)?(/.+)$~', $address, $socket)) {
            return ['host' => $socket[1], 'port' => 0, 'credentials' => [], 'database' => 0];
        }
        $url = parse_url(str_contains($address, '://') ? $address : "redis://$address") ?: [];
        $transports = ['redis' => 'tcp', 'tcp' => 'tcp', 'rediss' => 'tls', 'tls' => 'tls'];
        $transport = $transports[$url['scheme'] ?? ''] ?? null;
        $hasDatabase = preg_match('~^/?(\d*)$~', $url['path'] ?? '', $database);
        if ($transport === null || !$hasDatabase || !isset($url['host']) || isset($url['query'])) {
            throw new RuntimeException('ZM_CACHE_REDIS is not host:port, a socket\'s path or a redis:// URL');
        }
        $credentials = array_diff([$url['user'] ?? '', $url['pass'] ?? ''], ['']);
        return [
            'host' => "$transport://" . trim($url['host'], '[]'),
            'port' => $url['port'] ?? self::REDIS_PORT,
            'credentials' => array_map('rawurldecode', array_values($credentials)),
            'database' => (int) $database[1],
        ];
    }

    /** Only on the command line, where nobody looks at Site Health. */
    private static function warn(string $message): void
    {
        if (PHP_SAPI === 'cli') {
            file_put_contents('php://stderr', "Warning: object-cache.php: $message\n");
        }
    }
}

// PHP declares what is inside a condition only when it gets there.
if (ZM_Cache_Setup::start()) {
    /**
     * A request's own copies of the entries that it has used, over those that all requests share.
     *
     * Plugins pass arguments of any type, and some read the public properties.
     */
    #[AllowDynamicProperties]
    class WP_Object_Cache
    {
        /** @var array<array<mixed>> The request's copies, by group and id. An id is a key, with its blog's prefix. */
        public array $cache = [];
        public int $cache_hits = 0;
        public int $cache_misses = 0;
        /** @var array<true> */
        public array $global_groups = [];
        /** @var array<true> */
        public array $non_persistent_groups = [];
        /** Empty unless this is a multisite. */
        public string $blog_prefix = '';

        private GroupCache $shared;
        /** Stands for an absent key, since any other value can be stored. */
        private object $absent;

        public function __construct()
        {
            $this->shared = ZM_Cache_Setup::$shared;
            $this->absent = new stdClass();
            if (is_multisite()) {
                $this->switch_to_blog(get_current_blog_id());
            }
        }

        public function get(mixed $key, mixed $group = 'default', mixed $force = false, mixed &$found = null): mixed
        {
            // Most calls ask for what the request already holds, so this part calls nothing.
            if (is_string($group) && (is_string($key) || is_int($key)) && !$force) {
                $hasPrefix = $this->blog_prefix !== '' && !isset($this->global_groups[$group]);
                $value = $this->cache[$group][$hasPrefix ? $this->blog_prefix . $key : $key] ?? null;
                if ($value !== null) {
                    $found = true;
                    ++$this->cache_hits;
                    return is_object($value) ? clone $value : $value;
                }
            }
            $id = $this->id($key, $group);
            if ($id === null) {
                return false;
            }
            $isShared = !isset($this->non_persistent_groups[$group]);
            if ($force && $isShared) {
                $this->catchUp();
                unset($this->cache[$group][$id]);
            }
            if ($this->holds($group, $id)) {
                $value = $this->cache[$group][$id];
            } else {
                $value = $isShared ? $this->shared->get($group, $id, $this->absent) : $this->absent;
                if ($value === $this->absent) {
                    $found = false;
                    ++$this->cache_misses;
                    return false;
                }
                $this->cache[$group][$id] = $value;
            }
            $found = true;
            ++$this->cache_hits;
            return is_object($value) ? clone $value : $value;
        }

        /** @return array<mixed> */
        public function get_multiple(mixed $keys, mixed $group = 'default', mixed $force = false): array
        {
            $values = [];
            $ids = [];
            foreach ($keys as $key) {
                $id = $this->id($key, $group);
                $values[$key] = false;
                if ($id !== null) {
                    $ids[$key] = $id;
                }
            }
            if ($ids !== [] && !isset($this->non_persistent_groups[$group])) {
                $this->load($group, $ids, (bool) $force);
            }
            foreach ($ids as $key => $id) {
                if ($this->holds($group, $id)) {
                    $value = $this->cache[$group][$id];
                    $values[$key] = is_object($value) ? clone $value : $value;
                    ++$this->cache_hits;
                } else {
                    ++$this->cache_misses;
                }
            }
            return $values;
        }

        public function set(mixed $key, mixed $data, mixed $group = 'default', mixed $expire = 0): bool
        {
            $id = $this->id($key, $group);
            if ($id === null) {
                return false;
            }
            $this->keep($group, $id, $data);
            return isset($this->non_persistent_groups[$group])
                || $this->shared->set($group, $id, $data, self::ttl($expire));
        }

        public function add(mixed $key, mixed $data, mixed $group = 'default', mixed $expire = 0): bool
        {
            // A page cache may call this before WordPress has loaded its functions.
            if (function_exists('wp_suspend_cache_addition') && wp_suspend_cache_addition()) {
                return false;
            }
            $id = $this->id($key, $group);
            if ($id === null || $this->holds($group, $id)) {
                return false;
            }
            $added = isset($this->non_persistent_groups[$group])
                ?: $this->shared->add($group, $id, $data, self::ttl($expire));
            // Also if it could not be stored, or the request would ask the database for it again and again.
            if ($added !== false) {
                $this->keep($group, $id, $data);
            }
            return $added === true;
        }

        public function replace(mixed $key, mixed $data, mixed $group = 'default', mixed $expire = 0): bool
        {
            $id = $this->id($key, $group);
            if ($id === null) {
                return false;
            }
            $replaced = isset($this->non_persistent_groups[$group])
                ? $this->holds($group, $id)
                : $this->shared->replace($group, $id, $data, self::ttl($expire));
            if ($replaced) {
                $this->keep($group, $id, $data);
            } else {
                unset($this->cache[$group][$id]);
            }
            return $replaced === true;
        }

        public function delete(mixed $key, mixed $group = 'default'): bool
        {
            $id = $this->id($key, $group);
            if ($id === null) {
                return false;
            }
            $wasHeld = $this->holds($group, $id);
            unset($this->cache[$group][$id]);
            if (isset($this->non_persistent_groups[$group])) {
                return $wasHeld;
            }
            $deleted = $this->shared->delete($group, $id);
            return $deleted !== null && ($deleted || $wasHeld);
        }

        /** @return int|float|false */
        public function incr(mixed $key, mixed $offset = 1, mixed $group = 'default'): mixed
        {
            $id = $this->id($key, $group);
            return $id === null ? false : $this->count($group, $id, fn ($count) => $count + (int) $offset);
        }

        /** @return int|float|false */
        public function decr(mixed $key, mixed $offset = 1, mixed $group = 'default'): mixed
        {
            $id = $this->id($key, $group);
            return $id === null ? false : $this->count($group, $id, fn ($count) => $count - (int) $offset);
        }

        /**
         * @param array<mixed> $data
         * @return array<bool>
         */
        public function add_multiple(array $data, mixed $group = '', mixed $expire = 0): array
        {
            $results = [];
            foreach ($data as $key => $value) {
                $results[$key] = $this->add($key, $value, $group, $expire);
            }
            return $results;
        }

        /**
         * @param array<mixed> $data
         * @return array<bool>
         */
        public function set_multiple(array $data, mixed $group = '', mixed $expire = 0): array
        {
            $results = [];
            foreach ($data as $key => $value) {
                $results[$key] = $this->set($key, $value, $group, $expire);
            }
            return $results;
        }

        /**
         * @param array<mixed> $keys
         * @return array<bool>
         */
        public function delete_multiple(array $keys, mixed $group = ''): array
        {
            $results = [];
            foreach ($keys as $key) {
                $results[$key] = $this->delete($key, $group);
            }
            return $results;
        }

        public function flush(): bool
        {
            $this->cache = [];
            return $this->shared->clear();
        }

        public function flush_runtime(): bool
        {
            $this->cache = [];
            $this->catchUp();
            return true;
        }

        public function flush_group(mixed $group): bool
        {
            $group = (string) $group;
            unset($this->cache[$group]);
            return isset($this->non_persistent_groups[$group]) || $this->shared->clearGroup($group);
        }

        public function add_global_groups(mixed $groups): void
        {
            $this->global_groups += array_fill_keys((array) $groups, true);
        }

        public function add_non_persistent_groups(mixed $groups): void
        {
            $this->non_persistent_groups += array_fill_keys((array) $groups, true);
        }

        public function switch_to_blog(mixed $blog_id): void
        {
            $this->blog_prefix = is_multisite() ? (int) $blog_id . ':' : '';
        }

        public function reset(): void
        {
            $this->cache = array_intersect_key($this->cache, $this->global_groups);
        }

        /** For debugging plugins. */
        public function stats(): void
        {
            echo "<p>zm_cache: $this->cache_hits hits and $this->cache_misses misses in this request</p><ul>";
            foreach ($this->cache as $group => $entries) {
                echo '<li>', esc_html($group), ': ', count($entries), ' entries</li>';
            }
            echo '</ul>';
        }

        /** Null for a key that WordPress does not allow. Also gives `$group` its proper form. */
        private function id(mixed $key, mixed &$group): ?string
        {
            if (!is_int($key) && (!is_string($key) || trim($key) === '')) {
                $method = debug_backtrace(DEBUG_BACKTRACE_IGNORE_ARGS, 2)[1]['function'];
                if (!function_exists('__')) {
                    wp_load_translations_early();
                }
                $given = is_string($key) ? 'a blank one' : gettype($key);
                $message = "A cache key must be an integer or a string, $given given.";
                _doing_it_wrong("WP_Object_Cache::$method", $message, '6.1.0');
                return null;
            }
            $group = $group ? (string) $group : 'default';
            return isset($this->global_groups[$group]) ? (string) $key : $this->blog_prefix . $key;
        }

        private function holds(string $group, string $id): bool
        {
            return isset($this->cache[$group]) && array_key_exists($id, $this->cache[$group]);
        }

        private function keep(string $group, string $id, mixed $data): void
        {
            $this->cache[$group][$id] = is_object($data) ? clone $data : $data;
        }

        /**
         * Gets the request copies of those entries that it lacks, or of all of them anew.
         *
         * @param array<string> $ids
         */
        private function load(string $group, array $ids, bool $anew): void
        {
            if ($anew) {
                $this->catchUp();
            }
            $wanted = [];
            foreach ($ids as $id) {
                if ($anew || !$this->holds($group, $id)) {
                    unset($this->cache[$group][$id]);
                    $wanted[] = $id;
                }
            }
            foreach ($this->shared->getMultiple($group, $wanted) as $id => $value) {
                $this->cache[$group][$id] = $value;
            }
        }

        /** @return int|float|false */
        private function count(string $group, string $id, Closure $step): mixed
        {
            $count = false;
            $change = static function (mixed $value) use ($step, &$count): mixed {
                $count = $step(is_numeric($value) ? $value : 0);
                return $count = $count < 0 ? 0 : $count;
            };
            if (isset($this->non_persistent_groups[$group])) {
                if ($this->holds($group, $id)) {
                    return $this->cache[$group][$id] = $change($this->cache[$group][$id]);
                }
            } elseif ($this->shared->update($group, $id, $change)) {
                return $this->cache[$group][$id] = $count;
            }
            unset($this->cache[$group][$id]);
            return false;
        }

        /** Lets the next read see all that other machines have written by now. */
        private function catchUp(): void
        {
            if (ZM_Cache_Setup::$origin !== null) {
                ZM_Cache_Setup::$origin->sync();
            }
        }

        private static function ttl(mixed $expire): ?int
        {
            return (int) $expire > 0 ? (int) $expire : null;
        }
    }

    function wp_cache_init(): void
    {
        $GLOBALS['wp_object_cache'] = new WP_Object_Cache();
    }

    function wp_cache_get(mixed $key, mixed $group = '', mixed $force = false, mixed &$found = null): mixed
    {
        return $GLOBALS['wp_object_cache']->get($key, $group, $force, $found);
    }

    /** @return array<mixed> */
    function wp_cache_get_multiple(mixed $keys, mixed $group = '', mixed $force = false): array
    {
        return $GLOBALS['wp_object_cache']->get_multiple($keys, $group, $force);
    }

    function wp_cache_set(mixed $key, mixed $data, mixed $group = '', mixed $expire = 0): bool
    {
        return $GLOBALS['wp_object_cache']->set($key, $data, $group, $expire);
    }

    /**
     * @param array<mixed> $data
     * @return array<bool>
     */
    function wp_cache_set_multiple(array $data, mixed $group = '', mixed $expire = 0): array
    {
        return $GLOBALS['wp_object_cache']->set_multiple($data, $group, $expire);
    }

    function wp_cache_add(mixed $key, mixed $data, mixed $group = '', mixed $expire = 0): bool
    {
        return $GLOBALS['wp_object_cache']->add($key, $data, $group, $expire);
    }

    /**
     * @param array<mixed> $data
     * @return array<bool>
     */
    function wp_cache_add_multiple(array $data, mixed $group = '', mixed $expire = 0): array
    {
        return $GLOBALS['wp_object_cache']->add_multiple($data, $group, $expire);
    }

    function wp_cache_replace(mixed $key, mixed $data, mixed $group = '', mixed $expire = 0): bool
    {
        return $GLOBALS['wp_object_cache']->replace($key, $data, $group, $expire);
    }

    function wp_cache_delete(mixed $key, mixed $group = ''): bool
    {
        return $GLOBALS['wp_object_cache']->delete($key, $group);
    }

    /**
     * @param array<mixed> $keys
     * @return array<bool>
     */
    function wp_cache_delete_multiple(array $keys, mixed $group = ''): array
    {
        return $GLOBALS['wp_object_cache']->delete_multiple($keys, $group);
    }

    /** @return int|float|false */
    function wp_cache_incr(mixed $key, mixed $offset = 1, mixed $group = ''): mixed
    {
        return $GLOBALS['wp_object_cache']->incr($key, $offset, $group);
    }

    /** @return int|float|false */
    function wp_cache_decr(mixed $key, mixed $offset = 1, mixed $group = ''): mixed
    {
        return $GLOBALS['wp_object_cache']->decr($key, $offset, $group);
    }

    function wp_cache_flush(): bool
    {
        return $GLOBALS['wp_object_cache']->flush();
    }

    function wp_cache_flush_runtime(): bool
    {
        return $GLOBALS['wp_object_cache']->flush_runtime();
    }

    function wp_cache_flush_group(mixed $group): bool
    {
        return $GLOBALS['wp_object_cache']->flush_group($group);
    }

    function wp_cache_supports(mixed $feature): bool
    {
        $multiples = ['add_multiple', 'set_multiple', 'get_multiple', 'delete_multiple'];
        return in_array($feature, [...$multiples, 'flush_runtime', 'flush_group'], true);
    }

    function wp_cache_close(): bool
    {
        ZM_Cache_Setup::finish();
        return true;
    }

    function wp_cache_add_global_groups(mixed $groups): void
    {
        $GLOBALS['wp_object_cache']->add_global_groups($groups);
    }

    function wp_cache_add_non_persistent_groups(mixed $groups): void
    {
        $GLOBALS['wp_object_cache']->add_non_persistent_groups($groups);
    }

    function wp_cache_switch_to_blog(mixed $blog_id): void
    {
        $GLOBALS['wp_object_cache']->switch_to_blog($blog_id);
    }

    function wp_cache_reset(): void
    {
        _deprecated_function(__FUNCTION__, '3.5.0', 'wp_cache_switch_to_blog()');
        $GLOBALS['wp_object_cache']->reset();
    }
}
