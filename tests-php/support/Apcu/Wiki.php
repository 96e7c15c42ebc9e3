<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Apcu;

use ZM\Cache\Test\FastCgiRequest;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\TempDir;

/** MediaWiki on SQLite with `CACHE_ACCEL`, under an FPM on a Unix socket. It can open no connection and send no mail. */
final class Wiki
{
    private const EXTENSIONS = [
        'ctype', 'dom', 'fileinfo', 'iconv', 'intl', 'mbstring', 'pdo', 'pdo_sqlite', 'sqlite3', 'tokenizer', 'xml',
        'xmlreader',
    ];
    private const OFFLINE = [
        'allow_url_fopen' => 0,
        'disable_functions' => 'fsockopen,pfsockopen,stream_socket_client,mail',
    ];
    private const SETTINGS = <<<'PHP'
        $wgMainCacheType = $wgParserCacheType = $wgMessageCacheType = $wgSessionCacheType = CACHE_ACCEL;
        $wgPingback = $wgUseInstantCommons = $wgEnableEmail = $wgEnableUserEmail = $wgRunJobsAsync = false;
        $wgEnableUploads = $wgEnableDnsBlacklist = $wgUseCdn = false;
        $wgCacheDirectory = $wgTmpDirectory = $wgUploadDirectory = __DIR__;
        $wgRateLimits = [];
        $wgShowExceptionDetails = true;
        PHP;

    public readonly Fpm $fpm;
    private readonly string $entry;

    /** @param array<string, mixed> $ini */
    public function __construct(string $source, array $ini)
    {
        $folder = TempDir::create();
        Php::startFile("$source/maintenance/install.php", self::ini(), [
            '--dbtype=sqlite', "--dbpath=$folder", "--confpath=$folder", '--server=http://127.0.0.1', '--scriptpath=',
            '--skins=MonoBook', '--pass=' . bin2hex(random_bytes(12)), 'Test', 'Admin',
        ])->wait(300)->output();
        file_put_contents("$folder/LocalSettings.php", "\n" . self::SETTINGS, FILE_APPEND);
        $this->fpm = new Fpm($ini + self::ini(), workers: 3);
        // Stands in for a web server, as the test's FastCGI client sends only a script and a query.
        $this->entry = $this->fpm->page(<<<PHP
            \$script = isset(\$_GET['token']) ? '/api.php' : '/index.php';
            \$_SERVER['REQUEST_URI'] = "\$script?\$_SERVER[QUERY_STRING]";
            \$_SERVER += ['REMOTE_ADDR' => '127.0.0.1', 'SERVER_PROTOCOL' => 'HTTP/1.1', 'SCRIPT_NAME' => \$script];
            if (isset(\$_GET['token'])) {
                [\$_POST, \$_GET, \$_SERVER['REQUEST_METHOD'], \$_SERVER['QUERY_STRING']] = [\$_GET, [], 'POST', ''];
            }
            define('MW_CONFIG_FILE', '$folder/LocalSettings.php');
            chdir('$source');
            require '$source' . \$script;
            PHP);
    }

    /**
     * Starts again, with an empty table.
     *
     * @param array<string, mixed> $ini
     */
    public function restart(array $ini): void
    {
        $this->fpm->stop();
        $this->fpm->configure($ini + self::ini());
        $this->fpm->start();
    }

    public function request(string $title): FastCgiRequest
    {
        return $this->fpm->send($this->entry, ['title' => $title]);
    }

    public function view(string $title): string
    {
        return $this->request($title)->response()->text();
    }

    /** As an anonymous visitor. Gives "Success", or else the whole answer. */
    public function edit(string $title, string $text): string
    {
        $form = ['action' => 'edit', 'format' => 'json', 'title' => $title, 'text' => $text, 'token' => '+\\'];
        $answer = $this->fpm->get($this->entry, $form);
        return json_decode($answer, true)['edit']['result'] ?? $answer;
    }

    /** What a PHP expression gives in a worker. */
    public function evaluate(string $expression): mixed
    {
        return $this->fpm->send($this->fpm->page("echo json_encode($expression);"))->response()->json();
    }

    /** @return array<string, mixed> */
    private static function ini(): array
    {
        $reporting = ['error_reporting' => E_ALL & ~E_DEPRECATED];
        return Side::ours(self::EXTENSIONS) + self::OFFLINE + Php::opcache() + $reporting;
    }
}
