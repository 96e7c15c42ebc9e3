<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** A web server and Drush for the Umami site in `DRUPAL_DIR`, which docs/drupal.md describes. */
final class Drupal
{
    public const RECIPE = '/en/recipes/deep-mediterranean-quiche';

    private const MANUAL = __DIR__ . '/../../docs/drupal.md';
    private const EXTENSIONS = [
        'mysqlnd', 'pdo', 'pdo_mysql', 'pdo_sqlite', 'ctype', 'dom', 'fileinfo', 'gd', 'iconv', 'mbstring', 'phar',
        'simplexml', 'tokenizer', 'xml',
    ];
    private const PROLOGUE = <<<'PHP'
        putenv('DRUPAL_TEST_SETTINGS=' . __DIR__ . '/settings.php');
        chdir($root = %s);
        $_SERVER = [
            'HTTP_HOST' => 'localhost', 'SERVER_NAME' => 'localhost', 'SERVER_PORT' => '80',
            'SERVER_PROTOCOL' => 'HTTP/1.1', 'REMOTE_ADDR' => '127.0.0.1', 'QUERY_STRING' => '',
            'SCRIPT_NAME' => '/index.php', 'SCRIPT_FILENAME' => "$root/index.php", 'REQUEST_URI' => $_GET['uri'] ?? '/',
        ] + $_SERVER;
        $_COOKIE = $_GET['cookies'] ?? [];
        $_GET = [];
        PHP;
    private const BOOT = <<<'PHP'
        $request = Symfony\Component\HttpFoundation\Request::createFromGlobals();
        Drupal\Core\DrupalKernel::createFromRequest($request, $loader, 'prod')->boot()->preHandle($request);
        PHP;

    public readonly Fpm $fpm;
    /** @var array<string, mixed> */
    private readonly array $ini;
    private readonly string $prologue;
    private readonly string $front;

    /**
     * @param array<string, mixed> $ini
     * @param string $settings Code for the end of settings.php.
     */
    public function __construct(array $ini, string $settings = '', int $workers = 2)
    {
        $isShared = static fn (string $name): bool => is_file(PHP_EXTENSION_DIR . "/$name.so");
        $ini['extension'] = [...array_filter(self::EXTENSIONS, $isShared), ...($ini['extension'] ?? [])];
        $this->ini = $ini + ['memory_limit' => '512M', 'zend.assertions' => -1, 'sendmail_path' => '/bin/true'];
        $this->fpm = new Fpm($this->ini + Php::opcache(), $workers);
        file_put_contents("{$this->fpm->folder}/settings.php", "<?php $settings");
        $this->prologue = sprintf(self::PROLOGUE, var_export(getenv('DRUPAL_DIR') . '/web', true));
        $this->front = $this->fpm->page("$this->prologue require 'index.php';");
    }

    /** For a phpt file's SKIPIF section. */
    public static function skipUnlessGiven(): void
    {
        if (!getenv('DRUPAL_DIR')) {
            exit('skip DRUPAL_DIR is not set');
        }
    }

    /** @return array<string, mixed> The manual's lines for php.ini, with a table in a temporary folder. */
    public static function manualIni(): array
    {
        $ini = parse_ini_string(self::fromManual('ini'), scanner_mode: INI_SCANNER_RAW);
        return ['zm_cache.shm_path' => TempDir::create('/dev/shm') . '/table', 'zm_cache.shm_group' => ''] + $ini;
    }

    /** The manual's lines for settings.php. */
    public static function manualSettings(): string
    {
        return self::fromManual('php');
    }

    /** What the manual warns of, as a control. */
    public static function allBinsSettings(): string
    {
        return self::manualSettings() . '$settings["cache"]["default"] = "cache.backend.apcu";';
    }

    /** @param array<string, string> $cookies */
    public function get(string $uri, array $cookies = []): Response
    {
        return $this->fpm->send($this->front, ['uri' => $uri, 'cookies' => $cookies])->response();
    }

    /** HIT or MISS: whether the page came from the page cache. */
    public function pageCache(string $uri): string
    {
        return preg_match('/^X-Drupal-Cache: (\w+)/m', $this->get($uri)->headers, $match) ? $match[1] : 'no header';
    }

    /** What a function's body returns in a web request. */
    public function run(string $body): mixed
    {
        return $this->send($body)->response()->json();
    }

    /**
     * Pauses a request after `$before`, runs `$meanwhile` in another, and gives what the first one's `$after` returns.
     * The other may be waiting for a row that the first has locked, so the pause ends after three seconds.
     */
    public function interrupt(string $before, string $meanwhile, string $after = ''): mixed
    {
        $folder = TempDir::create();
        $pause = "touch('$folder/paused'); while (!file_exists('$folder/go')) usleep(10_000);";
        $request = $this->send("$before $pause $after");
        Wait::until(static fn (): bool => file_exists("$folder/paused") || $request->isAnswered(), 'the pause');
        [$other, $end] = [$this->send($meanwhile), microtime(true) + 3];
        Wait::until(static fn (): bool => $other->isAnswered() || microtime(true) > $end, 'the other request');
        touch("$folder/go");
        $other->response()->json();
        return $request->response()->json();
    }

    private function send(string $body): FastCgiRequest
    {
        $boot = "$this->prologue \$loader = require 'autoload.php'; " . self::BOOT;
        $script = $this->fpm->page("$boot echo json_encode((function () { $body })());");
        return $this->fpm->send($script);
    }

    /** @return array<string, string> The cookies of the administrator's new session. */
    public function logIn(): array
    {
        $link = $this->run('return user_pass_reset_url(Drupal\user\Entity\User::load(1));');
        $response = $this->get(parse_url($link, PHP_URL_PATH) . '/login');
        preg_match('/^Set-Cookie: (SESS\w+)=([^;]+)/mi', $response->headers, $cookie);
        return [$cookie[1] => urldecode($cookie[2])];
    }

    /**
     * @param list<string> $arguments
     * @param array<string, mixed> $ini
     */
    public function drush(array $arguments, array $ini = []): Outcome
    {
        $folder = getenv('DRUPAL_DIR');
        $drush = ["$folder/vendor/drush/drush/drush.php", "--root=$folder/web", '--uri=http://localhost'];
        $command = [PHP_BINARY, ...Php::options($ini + $this->ini), ...$drush, ...$arguments];
        return (new Process($command, ['DRUPAL_TEST_SETTINGS' => "{$this->fpm->folder}/settings.php"]))->wait();
    }

    private static function fromManual(string $language): string
    {
        preg_match("/^```$language\n(.*?)^```/ms", file_get_contents(self::MANUAL), $block);
        return $block[1];
    }
}
