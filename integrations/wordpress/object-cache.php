<?php

/**
 * Plugin Name: zm_cache object cache
 * Description: Keeps WordPress's object cache in shared memory, through the zm_cache extension.
 * Version: 1.3.0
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
use ZM\Cache\Internal\OriginBridge;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Status;

defined('ABSPATH') || exit;

/** Opens the site's cache as wp-config.php asks. */
final class ZM_Cache_Setup
{
    /** Seconds until a request that is still running sees what other machines have written since it began. */
    private const MAX_LAG = 1.0;

    public static ?GroupCache $shared = null;
    public static ?RedisOrigin $origin = null;
    /** Why WordPress has to use its own cache. */
    public static string $obstacle = '';
    private static int $redisDatabase = 0;

    /** False if WordPress has to use its own cache. */
    public static function start(): bool
    {
        try {
            self::$shared = self::open();
        } catch (CacheException | RuntimeException $error) {
            self::$obstacle = $error->getMessage();
        }
        ZM_Cache_Admin::addHooks();
        if (defined('ZM_CACHE_DISABLED') && constant('ZM_CACHE_DISABLED')) {
            self::disable();
            return false;
        }
        ZM_Cache_Commands::addHooks();
        return self::$shared !== null;
    }

    /** Not by ini_get(), whose result opcache writes into the file that it keeps for later processes. */
    public static function tablePath(): string
    {
        return (string) (ini_get_all('zm_cache', false)['zm_cache.shm_path'] ?? '');
    }

    public static function isUnshared(): bool
    {
        return self::$origin === null && self::tablePath() === '';
    }

    /** What holds the entries: a Redis database, the path of a table, or nothing that another process could use. */
    public static function holder(): string
    {
        return self::$origin === null ? self::tablePath() : 'Redis database ' . self::$redisDatabase;
    }

    /** A hash, since the status page shows it and a salt may be a secret. By default it is this site's. */
    public static function siteName(?string $database = null, ?string $prefix = null): string
    {
        $host = self::text('WP_CACHE_KEY_SALT') ?: self::text('DB_HOST');
        $parts = [$host, $database ?? self::text('DB_NAME'), $prefix ?? (string) ($GLOBALS['table_prefix'] ?? '')];
        return 'wordpress.' . substr(md5(implode("\0", $parts)), 0, 16);
    }

    /**
     * The caches of the sites whose tables of users this site has been told to use.
     *
     * @return array<GroupCache>
     */
    public static function ownersOfUsers(): array
    {
        $owners = [];
        foreach (['CUSTOM_USER_TABLE', 'CUSTOM_USER_META_TABLE'] as $constant) {
            $table = str_replace('`', '', self::text($constant));
            if (preg_match('/^(?:(.+)\.)?(.*)user(?:s|meta)$/', $table, $parts)) {
                $name = self::siteName($parts[1] ?: null, $parts[2]);
                $owners[$name] = new GroupCache($name, self::$origin);
            }
        }
        return $owners;
    }

    /** Empty if wp-config.php does not define it. */
    public static function text(string $constant): string
    {
        return defined($constant) ? (string) constant($constant) : '';
    }

    private static function open(): GroupCache
    {
        if (!class_exists(OriginBridge::class, false)) {
            $fault = phpversion('zm_cache') === false ? 'is not loaded' : 'is older than object-cache.php';
            throw new RuntimeException("the zm_cache extension $fault");
        }
        if (self::text('ZM_CACHE_REDIS') !== '') {
            $server = ZM_Cache_Redis::parseAddress(self::text('ZM_CACHE_REDIS'));
            $connect = static fn (): object => new ZM_Cache_Redis($server);
            self::$redisDatabase = $server['database'];
            self::$origin = new RedisOrigin($connect, self::MAX_LAG, "{$server['address']}/{$server['database']}");
            self::$origin->sync();
        } elseif (PHP_SAPI === 'cgi-fcgi' && self::isUnshared()) {
            throw new RuntimeException('without zm_cache.shm_path, each php-cgi process would have a cache of its own');
        }
        return new GroupCache(self::siteName(), self::$origin);
    }

    /** This request changes the database without a word to the cache, so it ends by flushing that. */
    private static function disable(): void
    {
        if (self::$shared !== null) {
            // By registering again it comes after WordPress's own shutdown function.
            register_shutdown_function('register_shutdown_function', [self::$shared, 'clear']);
        }
        self::$shared = null;
        self::$obstacle = 'ZM_CACHE_DISABLED is set';
    }
}

/**
 * A connection to Redis that a web server's worker keeps from page to page, and that nobody else can come upon.
 *
 * phpredis would put it in one pool with those of other programs, which would then have our login and database.
 */
final class ZM_Cache_Redis
{
    private const REDIS_TIMEOUT = 1.0;
    private const REDIS_PORT = 6379;

    /** The one that has the worker's lasting connection. */
    private static ?self $keeper = null;

    /** @var array{address: string, credentials: list<string>, database: int} */
    private array $server;
    /** @var ?resource */
    private $stream = null;
    private bool $isAwaitingReply = false;

    /** @param array{address: string, credentials: list<string>, database: int} $server */
    public function __construct(array $server)
    {
        $this->server = $server;
    }

    /** @return array{address: string, credentials: list<string>, database: int} */
    public static function parseAddress(
        #[SensitiveParameter]
        string $address
    ): array {
        if (preg_match('~^(?:unix:(?://)?)?(/[^?]+)$~', $address, $socket)) {
            return ['address' => "unix://$socket[1]", 'credentials' => [], 'database' => 0];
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
            'address' => "$transport://{$url['host']}:" . ($url['port'] ?? self::REDIS_PORT),
            'credentials' => array_map('rawurldecode', array_values($credentials)),
            'database' => (int) $database[1],
        ];
    }

    public function eval(string $script, int $keyCount, string ...$arguments): mixed
    {
        // Redis closes a connection that has been idle.
        if (!is_resource($this->stream) || feof($this->stream)) {
            $this->connect();
        }
        return $this->exchange([['EVAL', $script, (string) $keyCount, ...$arguments]]);
    }

    public function disconnect(): void
    {
        if (is_resource($this->stream)) {
            fclose($this->stream);
        }
        $this->stream = null;
        if (self::$keeper === $this) {
            self::$keeper = null;
        }
    }

    private function connect(): void
    {
        $this->disconnect();
        $isKept = PHP_SAPI !== 'cli' && self::$keeper === null;
        $this->stream = $this->open($isKept);
        if ($isKept) {
            self::$keeper = $this;
            // After a fatal error, the next page must not find half of a reply.
            register_shutdown_function(fn () => $this->isAwaitingReply ? $this->disconnect() : null);
        }
        // Nothing has been read from a new one.
        if (ftell($this->stream) === 0) {
            ['credentials' => $credentials, 'database' => $database] = $this->server;
            $login = $credentials === [] ? [] : [['AUTH', ...$credentials]];
            $this->exchange($database === 0 ? $login : [...$login, ['SELECT', (string) $database]]);
        }
    }

    /** @return resource */
    private function open(bool $isKept)
    {
        $address = $this->server['address'];
        // PHP finds a lasting connection by the text of its address, so ours is spelled as nobody else's is.
        $ownSpelling = str_starts_with($address, 'unix://')
            ? 'unix:///.' . substr($address, strlen('unix://'))
            : "$address/zm_cache-" . hash('sha256', serialize($this->server));
        $flags = STREAM_CLIENT_CONNECT | ($isKept ? STREAM_CLIENT_PERSISTENT : 0);
        $context = stream_context_create(['socket' => ['tcp_nodelay' => true]]);
        // Only a warning tells what is wrong with a certificate.
        $warnings = [];
        set_error_handler(static function (int $level, string $message) use (&$warnings): bool {
            $warnings[] = $message;
            return true;
        });
        try {
            $stream = stream_socket_client($ownSpelling, $code, $cause, self::REDIS_TIMEOUT, $flags, $context);
        } finally {
            restore_error_handler();
        }
        if ($stream === false) {
            $cause = str_replace([$ownSpelling, "\n"], [$address, ' '], $cause ?: $warnings[0] ?? '');
            throw new RuntimeException("cannot connect to $address: $cause");
        }
        stream_set_timeout($stream, 0, (int) (self::REDIS_TIMEOUT * 1e6));
        return $stream;
    }

    /**
     * Gives the last reply. After any failure the connection is closed, since its state is then unknown.
     *
     * @param list<list<string>> $commands
     */
    private function exchange(
        #[SensitiveParameter]
        array $commands
    ): mixed {
        $bytes = '';
        foreach ($commands as $words) {
            $bytes .= '*' . count($words) . "\r\n";
            foreach ($words as $word) {
                $bytes .= '$' . strlen($word) . "\r\n$word\r\n";
            }
        }
        $this->isAwaitingReply = true;
        try {
            if (@fwrite($this->stream, $bytes) !== strlen($bytes)) {
                throw new RuntimeException('Redis does not take our command');
            }
            for ($reply = null, $left = count($commands); $left > 0; $left--) {
                $reply = $this->readReply();
            }
        } catch (Throwable $error) {
            $this->disconnect();
            throw $error;
        }
        $this->isAwaitingReply = false;
        return $reply;
    }

    private function readReply(): mixed
    {
        $line = (string) @fgets($this->stream);
        $rest = substr($line, 1, -2);
        $number = (int) $rest;
        switch (str_ends_with($line, "\r\n") ? $line[0] : '') {
            case '+':
                return $rest;
            case ':':
                return $number;
            case '*':
                for ($items = []; $number > 0; $number--) {
                    $items[] = $this->readReply();
                }
                return $items;
            case '$':
                $text = $number < 0 ? null : (string) @stream_get_contents($this->stream, $number + 2);
                if ($text === null || strlen($text) === $number + 2) {
                    return $text === null ? null : substr($text, 0, -2);
                }
                break;
            case '-':
                $lacksPassword = str_contains($rest, 'unauthenticated');
                throw new RuntimeException($lacksPassword ? 'Redis wants a password, and the URL has none' : $rest);
        }
        throw new RuntimeException('Redis has not answered in time, or has closed the connection');
    }
}

/** Tells a command that does not reach the web server's cache. The server notes in the database where that is. */
final class ZM_Cache_Commands
{
    private const OPTION = 'zm_cache_server';
    private const DATABASE_IDENTITY = "SELECT CONCAT_WS(':', @@hostname, @@port, DATABASE())";

    /** Why this command does not reach it. Empty if it does, and in the server. */
    public static string $fault = '';

    public static function addHooks(): void
    {
        if (PHP_SAPI !== 'cli') {
            if (ZM_Cache_Setup::$shared !== null) {
                add_action('plugins_loaded', [self::class, 'noteServer']);
            }
        } elseif (ZM_Cache_Setup::$shared === null) {
            self::fail(ZM_Cache_Setup::$obstacle);
        } elseif (ZM_Cache_Setup::isUnshared()) {
            self::fail('zm_cache.shm_path is not set. Set it for the server and the command line');
        } else {
            add_action('muplugins_loaded', [self::class, 'compareWithServer']);
        }
    }

    /** The option is among those that every page loads anyway. */
    public static function noteServer(): void
    {
        $own = ['holder' => ZM_Cache_Setup::holder(), 'site' => ZM_Cache_Setup::siteName()];
        if (!wp_installing() && array_diff_assoc($own, (array) get_option(self::OPTION)) !== []) {
            $own['database'] = $GLOBALS['wpdb']->get_var(self::DATABASE_IDENTITY);
            update_option(self::OPTION, $own, true);
        }
    }

    public static function compareWithServer(): void
    {
        $wpdb = $GLOBALS['wpdb'];
        $wasQuiet = $wpdb->suppress_errors();
        $query = $wpdb->prepare("SELECT option_value FROM $wpdb->options WHERE option_name = %s", self::OPTION);
        $server = maybe_unserialize((string) $wpdb->get_var($query));
        // A copy of the database brings the note of another site's server.
        $isOurs = is_array($server) && ($server['database'] ?? '') === $wpdb->get_var(self::DATABASE_IDENTITY);
        $wpdb->suppress_errors($wasQuiet);
        if (!$isOurs) {
            return;
        }
        [$theirs, $own] = [(string) $server['holder'], ZM_Cache_Setup::holder()];
        if ($theirs === '') {
            self::fail('zm_cache.shm_path is not set for the web server');
        } elseif ($theirs !== $own && (@realpath($theirs) ?: $theirs) !== @realpath($own)) {
            self::fail("the web server uses $theirs, and this command uses $own");
        } elseif ($server['site'] !== ZM_Cache_Setup::siteName()) {
            self::fail('the web server has another DB_HOST or WP_CACHE_KEY_SALT. Define the same salt for both');
        }
    }

    /** The last chance for a process whose table ends with it. */
    public static function finish(): void
    {
        if (ZM_Cache_Setup::$shared !== null && !ZM_Cache_Setup::$shared->recover()) {
            self::warn('Redis has missed changes that this command made. When it is back, run "wp cache flush".');
        }
    }

    private static function fail(string $fault): void
    {
        self::$fault = $fault;
        self::warn("$fault. What this command changes does not reach the web server's cache.");
        // WordPress's own cache would report that it has been flushed.
        if (ZM_Cache_Setup::$shared === null && class_exists('WP_CLI', false)) {
            WP_CLI::add_hook('before_invoke:cache flush', static function (): void {
                WP_CLI::error('The object cache could not be flushed.');
            });
        }
    }

    /** Only on the command line, where nobody looks at Site Health. */
    private static function warn(string $message): void
    {
        if (PHP_SAPI === 'cli') {
            file_put_contents('php://stderr', "Warning: object-cache.php: $message\n");
        }
    }
}

/** Site Health, and the button that flushes the cache. */
final class ZM_Cache_Admin
{
    private const FLUSH = 'zm_cache_flush';
    private const FLUSHED = 'zm_cache_flushed';

    public static function addHooks(): void
    {
        add_filter('site_status_tests', [self::class, 'addHealthTest']);
        if (defined('WP_ADMIN')) {
            add_filter('debug_information', [self::class, 'addInformation']);
            add_action('admin_bar_menu', [self::class, 'addButton'], 100);
            add_action('admin_post_' . self::FLUSH, [self::class, 'flush']);
            add_action('all_admin_notices', [self::class, 'showOutcome']);
            add_filter('removable_query_args', static fn (array $names): array => [...$names, self::FLUSHED]);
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

    /**
     * @param array<string, mixed> $sections
     * @return array<string, mixed>
     */
    public static function addInformation(array $sections): array
    {
        $facts = ['object-cache.php' => self::version(), 'Extension' => phpversion('zm_cache') ?: 'not loaded'];
        if (ZM_Cache_Setup::$shared !== null) {
            $table = Status::counters();
            $reads = $table['hits'] + $table['misses'];
            $facts['Hit ratio'] = $reads > 0 ? sprintf('%.1f%%', 100 * $table['hits'] / $reads) : 'no reads yet';
            $facts['Memory'] = size_format($table['memory_used']) . ' of ' . size_format($table['memory_total']);
        }
        $fields = [];
        foreach ($facts as $label => $value) {
            $fields[$label] = ['label' => $label, 'value' => $value];
        }
        $description = 'The hit ratio and the memory are those of this machine\'s table, with all sites that use it.';
        return $sections + ['zm_cache' => ['label' => 'zm_cache', 'description' => $description, 'fields' => $fields]];
    }

    public static function addButton(object $bar): void
    {
        if (self::mayFlush()) {
            $url = wp_nonce_url(admin_url('admin-post.php?action=' . self::FLUSH), self::FLUSH);
            $bar->add_node(['id' => self::FLUSH, 'title' => 'Flush object cache', 'href' => $url]);
        }
    }

    public static function flush(): void
    {
        if (!self::mayFlush()) {
            wp_die('You are not allowed to flush the object cache.', '', ['response' => 403]);
        }
        check_admin_referer(self::FLUSH);
        wp_safe_redirect(add_query_arg(self::FLUSHED, (int) wp_cache_flush(), wp_get_referer() ?: admin_url()));
        exit;
    }

    public static function showOutcome(): void
    {
        if (isset($_GET[self::FLUSHED]) && self::mayFlush()) {
            echo $_GET[self::FLUSHED]
                ? '<div class="notice notice-success"><p>The object cache was flushed.</p></div>'
                : '<div class="notice notice-error"><p>The object cache was not flushed. See Site Health.</p></div>';
        }
    }

    /** A flush covers all blogs of a network. */
    private static function mayFlush(): bool
    {
        return ZM_Cache_Setup::$shared !== null
            && current_user_can(is_multisite() ? 'manage_network_options' : 'manage_options');
    }

    private static function version(): string
    {
        return get_file_data(__FILE__, ['Version'])[0];
    }

    /** @return array{string, string, string} Site Health's status, a label and a description. */
    private static function diagnosis(): array
    {
        $shared = ZM_Cache_Setup::$shared;
        $origin = ZM_Cache_Setup::$origin;
        if ($shared === null) {
            $description = 'WordPress uses its own cache, which lasts for one request: ' . ZM_Cache_Setup::$obstacle;
            return ['recommended', 'The zm_cache object cache is not in use', "$description."];
        }
        if (ZM_Cache_Setup::isUnshared()) {
            $description = 'zm_cache.shm_path is not set, so WP-CLI and cron jobs have caches of their own. After they '
                . 'change something, the site goes on showing the old value. Set it in php.ini, for both.';
            return ['critical', 'Changes from the command line do not reach the object cache', $description];
        }
        if (!$shared->recover() || !$shared->set('zm_cache', 'site health', true, 1)) {
            $description = $origin === null
                ? 'The table has no room. Raise zm_cache.memory.'
                : 'Redis at ZM_CACHE_REDIS cannot be used: ' . (new OriginBridge('', $origin))->takeFailure();
            return ['critical', 'The object cache cannot store anything', $description];
        }
        ['error' => $noTable, 'warnings' => $warnings] = Status::counters();
        if ($noTable !== null) {
            return ['recommended', 'The object cache has no shared memory', "Every read goes to Redis: $noTable."];
        }
        [$own, $extension] = [self::version(), (string) phpversion('zm_cache')];
        if (version_compare($own, $extension, '<')) {
            $warnings[] = "wp-content/object-cache.php is of version $own, and the extension of $extension. "
                . 'Copy the new file over it.';
        }
        $place = $origin === null ? 'in shared memory' : 'in Redis, with copies in shared memory';
        $description = implode(' ', ["Its entries are kept $place.", ...$warnings]);
        return [$warnings === [] ? 'good' : 'recommended', 'The zm_cache object cache is in use', $description];
    }
}

/** Cron runs only if its lock can be read back, so with Redis, which may be down or full, that stays in the database. */
final class ZM_Cache_Cron_Lock
{
    private const ROW = ['option_name' => '_transient_doing_cron'];

    public static function is(mixed $key, string $group): bool
    {
        return $key === 'doing_cron' && $group === 'transient' && ZM_Cache_Setup::$origin !== null;
    }

    public static function get(): ?string
    {
        $wpdb = $GLOBALS['wpdb'];
        $query = "SELECT option_value FROM $wpdb->options WHERE option_name = %s";
        return $wpdb->get_var($wpdb->prepare($query, self::ROW['option_name']));
    }

    public static function set(mixed $value): bool
    {
        $row = self::ROW + ['option_value' => $value, 'autoload' => 'no'];
        return (bool) $GLOBALS['wpdb']->replace($GLOBALS['wpdb']->options, $row);
    }

    public static function delete(): bool
    {
        return (bool) $GLOBALS['wpdb']->delete($GLOBALS['wpdb']->options, self::ROW);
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
        /** WordPress's own cache ignores lifetimes. Those of transients count all the same, in the database. */
        private const TRANSIENT_GROUPS = ['transient' => true, 'site-transient' => true];
        private const USER_GROUPS = [
            'users' => true, 'userlogins' => true, 'useremail' => true, 'userslugs' => true, 'user_meta' => true,
            'user-queries' => true,
        ];

        /** @var array<array<mixed>> The request's copies, by group and id. An id is a key, with its blog's prefix. */
        public array $cache = [];
        public int $cache_hits = 0;
        public int $cache_misses = 0;
        /** @var array<true> */
        public array $global_groups = [];
        /** @var array<true> */
        public array $non_persistent_groups = [];
        /** @var array<string> Not used here. Page caches read it. */
        public array $no_remote_groups = [];
        /** Empty unless this is a multisite. */
        public string $blog_prefix = '';

        private GroupCache $shared;
        /** Stands for an absent key, since any other value can be stored. */
        private object $absent;
        /** @var array<array<float>> When the request's copy of each transient ends, by group and id. */
        private array $ends = [];
        /** @var array<GroupCache> */
        private array $ownersOfUsers = [];

        public function __construct()
        {
            $this->shared = ZM_Cache_Setup::$shared;
            $this->absent = new stdClass();
            // A page cache calls this before get_current_blog_id() works.
            $this->switch_to_blog($GLOBALS['blog_id'] ?? 1);
            if (defined('ZM_CACHE_IGNORED_GROUPS')) {
                $this->add_non_persistent_groups(constant('ZM_CACHE_IGNORED_GROUPS'));
            }
            // The other sites that have these users would not tell us of a new password.
            if (defined('CUSTOM_USER_TABLE') || defined('CUSTOM_USER_META_TABLE')) {
                $this->non_persistent_groups += self::USER_GROUPS;
                $this->ownersOfUsers = ZM_Cache_Setup::ownersOfUsers();
            }
        }

        public function get(mixed $key, mixed $group = 'default', mixed $force = false, mixed &$found = null): mixed
        {
            // Most calls ask for what the request already holds, so this part calls nothing.
            if (is_string($group) && (is_string($key) || is_int($key)) && !$force) {
                $hasPrefix = $this->blog_prefix !== '' && !isset($this->global_groups[$group]);
                $value = $this->cache[$group][$hasPrefix ? $this->blog_prefix . $key : $key] ?? null;
                if ($value !== null && !isset($this->ends[$group])) {
                    $found = true;
                    ++$this->cache_hits;
                    return is_object($value) ? clone $value : $value;
                }
            }
            $id = $this->id($key, $group);
            if ($id === null) {
                return false;
            }
            if (ZM_Cache_Cron_Lock::is($key, $group)) {
                $lock = ZM_Cache_Cron_Lock::get();
                $found = $lock !== null;
                return $lock ?? false;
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
                $this->keepFetched($group, $id, $value);
            }
            $found = true;
            ++$this->cache_hits;
            return is_object($value) ? clone $value : $value;
        }

        /** @return array<mixed> */
        public function get_multiple(mixed $keys, mixed $group = 'default', mixed $force = false): array
        {
            [$values, $ids] = $this->ids($keys, $group);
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
            if (ZM_Cache_Cron_Lock::is($key, $group)) {
                return ZM_Cache_Cron_Lock::set($data);
            }
            $this->keep($group, $id, $data, $expire);
            $this->tellOwners($group, $id);
            return isset($this->non_persistent_groups[$group])
                || $this->shared->set($group, $id, $data, self::ttl($expire, $group));
        }

        public function add(mixed $key, mixed $data, mixed $group = 'default', mixed $expire = 0): bool
        {
            if (self::isAdditionSuspended()) {
                return false;
            }
            $id = $this->id($key, $group);
            if ($id === null || $this->holds($group, $id)) {
                return false;
            }
            $added = isset($this->non_persistent_groups[$group])
                ?: $this->shared->add($group, $id, $data, self::ttl($expire, $group));
            // Also if it could not be stored, or the request would ask the database for it again and again.
            if ($added !== false) {
                $this->keep($group, $id, $data, $expire);
            }
            return $added === true;
        }

        public function replace(mixed $key, mixed $data, mixed $group = 'default', mixed $expire = 0): bool
        {
            $id = $this->id($key, $group);
            if ($id === null) {
                return false;
            }
            $this->tellOwners($group, $id);
            $replaced = isset($this->non_persistent_groups[$group])
                ? $this->holds($group, $id)
                : $this->shared->replace($group, $id, $data, self::ttl($expire, $group));
            if ($replaced) {
                $this->keep($group, $id, $data, $expire);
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
            if (ZM_Cache_Cron_Lock::is($key, $group)) {
                return ZM_Cache_Cron_Lock::delete();
            }
            $wasHeld = $this->drop($group, $id);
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
            if (self::isAdditionSuspended()) {
                return array_fill_keys(array_keys($data), false);
            }
            [$results, $ids] = $this->ids(array_keys($data), $group);
            $ids = array_filter($ids, fn (string $id): bool => !$this->holds($group, $id));
            $added = $this->store('addMultiple', $group, $ids, $data, $expire);
            foreach ($ids as $key => $id) {
                if ($added[$id] !== false) {
                    $this->keep($group, $id, $data[$key], $expire);
                }
                $results[$key] = $added[$id] === true;
            }
            return $results;
        }

        /**
         * @param array<mixed> $data
         * @return array<bool>
         */
        public function set_multiple(array $data, mixed $group = '', mixed $expire = 0): array
        {
            [$results, $ids] = $this->ids(array_keys($data), $group);
            $stored = $this->store('setMultiple', $group, $ids, $data, $expire);
            foreach ($ids as $key => $id) {
                $this->keep($group, $id, $data[$key], $expire);
                $this->tellOwners($group, $id);
                $results[$key] = $stored[$id] === true;
            }
            return $results;
        }

        /**
         * @param array<mixed> $keys
         * @return array<bool>
         */
        public function delete_multiple(array $keys, mixed $group = ''): array
        {
            [$results, $ids] = $this->ids($keys, $group);
            $deleted = $ids === [] || isset($this->non_persistent_groups[$group])
                ? array_fill_keys($ids, false)
                : $this->shared->deleteMultiple($group, $ids);
            $counts = array_count_values(array_filter($keys, fn ($key): bool => is_int($key) || is_string($key)));
            foreach ($ids as $key => $id) {
                $wasHeld = $this->drop($group, $id);
                // WordPress's own cache answers for the last of equal keys, when the entry is gone.
                $isRepeated = $counts[$key] > 1;
                $results[$key] = $deleted[$id] !== null && ($deleted[$id] || $wasHeld) && !$isRepeated;
            }
            return $results;
        }

        public function flush(): bool
        {
            $this->cache = $this->ends = [];
            return $this->shared->clear() && ZM_Cache_Commands::$fault === '';
        }

        public function flush_runtime(): bool
        {
            $this->cache = $this->ends = [];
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
                self::complainOf($key);
                return null;
            }
            $group = $group ? (string) $group : 'default';
            $id = isset($this->global_groups[$group]) ? (string) $key : $this->blog_prefix . $key;
            if (isset($this->ends[$group][$id]) && $this->ends[$group][$id] <= microtime(true)) {
                unset($this->cache[$group][$id], $this->ends[$group][$id]);
            }
            return $id;
        }

        /**
         * @param iterable<mixed> $keys
         * @return array{array<false>, array<string>} By key: false for each, and the ids of those that are allowed.
         */
        private function ids(mixed $keys, mixed &$group): array
        {
            $results = [];
            $ids = [];
            foreach ($keys as $key) {
                $id = $this->id($key, $group);
                $results[$key] = false;
                if ($id !== null) {
                    $ids[$key] = $id;
                }
            }
            return [$results, $ids];
        }

        private static function complainOf(mixed $key): void
        {
            // A page cache may call us before WordPress has loaded its functions.
            if (!function_exists('_doing_it_wrong')) {
                return;
            }
            if (!function_exists('__')) {
                wp_load_translations_early();
            }
            $callers = array_column(debug_backtrace(DEBUG_BACKTRACE_IGNORE_ARGS, 4), 'function');
            $method = $callers[2] === 'ids' ? $callers[3] : $callers[2];
            $given = is_string($key) ? 'a blank one' : gettype($key);
            $message = "A cache key must be an integer or a string, $given given.";
            _doing_it_wrong("WP_Object_Cache::$method", $message, '6.1.0');
        }

        private static function isAdditionSuspended(): bool
        {
            return function_exists('wp_suspend_cache_addition') && wp_suspend_cache_addition();
        }

        private function holds(string $group, string $id): bool
        {
            return isset($this->cache[$group]) && array_key_exists($id, $this->cache[$group]);
        }

        private function keep(string $group, string $id, mixed $data, mixed $expire): void
        {
            $this->cache[$group][$id] = is_object($data) ? clone $data : $data;
            if (isset(self::TRANSIENT_GROUPS[$group])) {
                $this->ends[$group][$id] = (int) $expire === 0 ? INF : microtime(true) + (int) $expire;
            }
        }

        /** We are not told when a transient ends. The database counts in whole seconds, and so does this. */
        private function keepFetched(string $group, string $id, mixed $value): void
        {
            $this->cache[$group][$id] = $value;
            if (isset(self::TRANSIENT_GROUPS[$group])) {
                $this->ends[$group][$id] = time() + 1.0;
            }
        }

        /** Whether the request had a copy. */
        private function drop(string $group, string $id): bool
        {
            $wasHeld = $this->holds($group, $id);
            unset($this->cache[$group][$id]);
            $this->tellOwners($group, $id);
            return $wasHeld;
        }

        private function tellOwners(string $group, string $id): void
        {
            if (isset(self::USER_GROUPS[$group])) {
                foreach ($this->ownersOfUsers as $owner) {
                    $owner->delete($group, $id);
                }
            }
        }

        /**
         * Gives the shared cache's answers by id.
         *
         * @param 'addMultiple'|'setMultiple' $method
         * @param array<string> $ids By key, as the data is.
         * @param array<mixed> $data
         * @return array<?bool>
         */
        private function store(string $method, mixed $group, array $ids, array $data, mixed $expire): array
        {
            if ($ids === [] || isset($this->non_persistent_groups[$group])) {
                return array_fill_keys($ids, true);
            }
            $values = array_combine($ids, array_intersect_key($data, $ids));
            return $this->shared->$method($group, $values, self::ttl($expire, $group));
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
                $this->keepFetched($group, (string) $id, $value);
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
                $this->keepFetched($group, $id, $count);
                return $count;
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

        private static function ttl(mixed $expire, string $group): ?int
        {
            $seconds = (int) $expire;
            return $seconds > 0 || ($seconds < 0 && isset(self::TRANSIENT_GROUPS[$group])) ? $seconds : null;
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
        ZM_Cache_Commands::finish();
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

// A page cache that includes this file asks so whether there is an object cache to start.
return ZM_Cache_Setup::$shared !== null;
