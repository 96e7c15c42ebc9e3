<?php

declare(strict_types=1);

namespace ZM\Cache\Test\WordPress;

use ZM\Cache\Test\FastCgiRequest;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Outcome;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Response;
use ZM\Cache\Test\TempDir;

/** One web server and command line of a `Site`. It runs no cron job, sends no mail and makes no HTTP request. */
final class Machine
{
    private const CONFIG = <<<'PHP'
        foreach (%s as $name => $value) {
            define($name, $value);
        }
        $table_prefix = defined('TABLE_PREFIX') ? TABLE_PREFIX : 'wp_';
        $refuse = ['function' => fn () => new WP_Error('offline', 'This site is offline'), 'accepted_args' => 0];
        $wp_filter['pre_http_request'][10][] = $refuse;
        $wp_filter['pre_wp_mail'][10][] = ['function' => fn () => false, 'accepted_args' => 0];
        $_SERVER = [
            'HTTP_HOST' => 'localhost', 'SERVER_NAME' => 'localhost', 'SERVER_PORT' => '80',
            'SERVER_PROTOCOL' => 'HTTP/1.1', 'REMOTE_ADDR' => '127.0.0.1', 'REQUEST_METHOD' => 'GET',
            'SCRIPT_NAME' => '/index.php', 'PHP_SELF' => '/index.php', 'QUERY_STRING' => '',
            'REQUEST_URI' => $_GET['uri'] ?? '/',
        ] + $_SERVER;
        $_COOKIE = $_GET['cookies'] ?? [];
        $_GET = $_REQUEST = $_GET['query'] ?? [];
        require ABSPATH . 'wp-settings.php';
        PHP;
    private const FRONT = 'define("WP_USE_THEMES", true); %s wp(); require ABSPATH . WPINC . "/template-loader.php";';

    /** Its wp-content folder. */
    public readonly string $content;
    /** The statement that starts WordPress. */
    public readonly string $boot;
    private ?Fpm $fpm = null;
    private string $front;

    /**
     * @param array<string, mixed> $constants
     * @param array<string, mixed> $ini
     */
    public function __construct(
        array $constants,
        private readonly array $ini,
        ?string $dropIn,
        private readonly int $workers,
    ) {
        $content = $this->content = TempDir::create();
        symlink(realpath(Site::folder() . '/wp-content/themes'), "$content/themes");
        mkdir("$content/plugins");
        if ($dropIn !== null) {
            // A machine that stalls for a second must not look like an outage of Redis.
            $code = str_replace('REDIS_TIMEOUT = 1.0', 'REDIS_TIMEOUT = 60.0', file_get_contents($dropIn));
            file_put_contents("$content/object-cache.php", $code);
        }
        $constants += [
            'ABSPATH' => realpath(Site::folder()) . '/',
            'WP_CONTENT_DIR' => $content,
            'WP_HOME' => 'http://localhost',
            'WP_SITEURL' => 'http://localhost',
            'DB_USER' => 'test',
            'DB_PASSWORD' => '',
            'DB_CHARSET' => 'utf8mb4',
            'DB_COLLATE' => '',
            'DISABLE_WP_CRON' => true,
            'AUTOMATIC_UPDATER_DISABLED' => true,
            'WP_HTTP_BLOCK_EXTERNAL' => true,
            'WP_DISABLE_FATAL_ERROR_HANDLER' => true,
        ];
        file_put_contents("$content/config.php", '<?php ' . sprintf(self::CONFIG, var_export($constants, true)));
        $this->boot = "require '$content/config.php';";
    }

    /** Started at its first use. */
    public function fpm(): Fpm
    {
        if ($this->fpm === null) {
            $this->fpm = new Fpm($this->ini + Php::opcache(), $this->workers);
            $this->front = $this->fpm->page(sprintf(self::FRONT, $this->boot));
        }
        return $this->fpm;
    }

    /** Asks for a page, and does not wait for it. */
    public function send(string $uri): FastCgiRequest
    {
        return $this->fpm()->send($this->front, ['uri' => $uri]);
    }

    public function page(string $uri): string
    {
        return $this->send($uri)->response()->text();
    }

    /**
     * Does what wp-admin/admin-post.php does, which itself would look for a wp-config.php beside WordPress's code.
     *
     * @param array<string, string> $query
     * @param array<string, string> $cookies
     */
    public function adminPost(array $query, array $cookies): Response
    {
        $action = 'do_action((is_user_logged_in() ? "admin_post_" : "admin_post_nopriv_") . $_GET["action"]);';
        $script = $this->fpm()->page("define('WP_ADMIN', true); $this->boot $action");
        return $this->fpm()->send($script, ['query' => $query, 'cookies' => $cookies])->response();
    }

    /** The words of `Site::edit()` that a post's page has. */
    public function shows(): string
    {
        $page = $this->page('/post-1/');
        $words = static function (string $label) use ($page): string {
            preg_match_all("/$label:(\w+)/", $page, $matches);
            return implode(' and ', array_unique($matches[1]));
        };
        return "name {$words('Name')}, post {$words('Post')}";
    }

    /** A script for `fpm()` that runs a function's body in WordPress, and answers with its result as JSON. */
    public function script(string $body): string
    {
        return $this->fpm()->page($this->program("echo json_encode((function () { $body })());"));
    }

    /**
     * What a function's body returns in a web request.
     *
     * @param array<string, mixed> $query
     */
    public function run(string $body, array $query = []): mixed
    {
        return $this->fpm()->send($this->script($body), ['query' => $query])->response()->json();
    }

    /**
     * Runs code in WordPress on the command line.
     *
     * @param array<string, mixed> $ini
     */
    public function command(string $code, array $ini = []): Outcome
    {
        return Php::run($this->program($code), $ini + $this->ini);
    }

    /** @return array{status: string, label: string, description: string} The drop-in's part of Site Health. */
    public function health(): array
    {
        return $this->run(<<<'PHP'
            require_once ABSPATH . 'wp-admin/includes/admin.php';
            require_once ABSPATH . 'wp-admin/includes/class-wp-site-health.php';
            $result = WP_Site_Health::get_tests()['direct']['zm_cache']['test']();
            $result['description'] = html_entity_decode(strip_tags($result['description']), ENT_QUOTES);
            return $result;
            PHP);
    }

    private function program(string $code): string
    {
        return 'require ' . var_export(dirname(__DIR__) . '/autoload.php', true) . "; $this->boot $code";
    }
}
