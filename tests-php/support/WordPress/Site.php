<?php

declare(strict_types=1);

namespace ZM\Cache\Test\WordPress;

use ZM\Cache\Test\MariaDbServer;
use ZM\Cache\Test\Php;

/** A newly installed WordPress with some posts, in a MariaDB of its own. Its code is in `WORDPRESS_DIR`. */
final class Site
{
    public const DROP_IN = __DIR__ . '/../../../integrations/wordpress/object-cache.php';
    public const PAGES = ['home' => '/', 'a post' => '/post-1/', 'a REST list' => '/wp-json/wp/v2/posts'];

    public readonly MariaDbServer $database;
    /** @var array<string, mixed> What all of the site's machines have in wp-config.php. */
    private array $constants;

    public function __construct(int $posts = 3, bool $multisite = false)
    {
        $this->database = new MariaDbServer();
        $create = '(new mysqli("localhost", "test", "", socket: $argv[1]))->query("CREATE DATABASE wordpress");';
        Php::run($create, ['extension' => self::extensions()], [$this->database->socket])->output();
        $this->constants = ['DB_HOST' => "localhost:{$this->database->socket}", 'DB_NAME' => 'wordpress'];
        $installer = $this->machine(['WP_INSTALLING' => true], dropIn: null);
        $installer->command(sprintf('%s::install(%d, %d);', Installer::class, $posts, $multisite))->output();
        if ($multisite) {
            $this->constants += ['MULTISITE' => true, 'SUBDOMAIN_INSTALL' => false];
        }
    }

    /** @param array<string, mixed> $constants Of another site in this database, with its `TABLE_PREFIX`. */
    public function installBeside(array $constants): void
    {
        $installer = $this->machine($constants + ['WP_INSTALLING' => true], dropIn: null);
        $installer->command(Installer::class . '::install(1, false);')->output();
    }

    public static function folder(): string
    {
        return getenv('WORDPRESS_DIR') ?: dirname(__DIR__, 3) . '/target/wordpress';
    }

    /** Why no site can be made, or null. */
    public static function obstacle(string ...$alsoNeeded): ?string
    {
        foreach (['mysqli', ...$alsoNeeded] as $extension) {
            if (!is_file(PHP_EXTENSION_DIR . "/$extension.so")) {
                return "this PHP lacks the $extension extension";
            }
        }
        return match (true) {
            !is_file(self::folder() . '/wp-settings.php') => 'WordPress is missing: run scripts/setup',
            !is_file(MariaDbServer::BINARY) => 'MariaDB is missing: run scripts/setup',
            default => null,
        };
    }

    /** For a phpt file's SKIPIF section. */
    public static function skipUnlessPossible(string ...$alsoNeeded): void
    {
        $obstacle = self::obstacle(...$alsoNeeded);
        if ($obstacle !== null) {
            exit("skip $obstacle");
        }
    }

    /** Code that puts a word into the site's name and a post's title, where `Machine::shows()` finds it. */
    public static function edit(string $word): string
    {
        return "update_option('blogname', 'Name:$word');
            wp_update_post(['ID' => get_page_by_path('post-1', OBJECT, 'post')->ID, 'post_title' => 'Post:$word']);";
    }

    /** @return list<string> */
    public static function extensions(): array
    {
        $wanted = ['mysqlnd', 'mysqli', 'ctype', 'mbstring', 'igbinary', 'redis'];
        return array_values(array_filter($wanted, fn (string $name): bool => is_file(PHP_EXTENSION_DIR . "/$name.so")));
    }

    /**
     * Another machine that serves this site, with a table and a wp-content folder of its own.
     *
     * @param array<string, mixed> $constants For its wp-config.php.
     * @param array<string, mixed> $ini
     */
    public function machine(
        array $constants = [],
        array $ini = [],
        ?string $dropIn = self::DROP_IN,
        int $workers = 2,
    ): Machine {
        $ini += ['extension' => self::extensions()];
        return new Machine($constants + $this->constants, $ini, $dropIn, $workers);
    }
}
