<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/**
 * Debian's Apache with mod_php on a loopback port, started on construction. It does not outlive this process.
 * A thread-safe PHP runs under the event MPM, and any other under prefork.
 */
final class Apache
{
    private const MODULES = '/usr/lib/apache2/modules';

    private readonly string $folder;
    private readonly string $address;
    private readonly Process $process;

    /**
     * @param array<string, mixed> $ini As for `Php`.
     * @param int $threads In each process. 1 chooses prefork.
     */
    public function __construct(array $ini = [], int $processes = 4, int $threads = PHP_ZTS ? 4 : 1)
    {
        $folder = $this->folder = TempDir::create();
        $this->address = '127.0.0.1:' . Loopback::freePort();
        $modules = self::MODULES;
        $php = self::module();
        $all = $processes * $threads;
        $workers = $threads === 1 ? "LoadModule mpm_prefork_module $modules/mod_mpm_prefork.so" : <<<CONF
            LoadModule mpm_event_module $modules/mod_mpm_event.so
            ServerLimit 64
            ThreadsPerChild $threads
            MaxRequestWorkers $all
            MinSpareThreads $all
            MaxSpareThreads 1000
            CONF;
        $user = posix_geteuid() === 0 ? "User www-data\nGroup www-data" : '';
        file_put_contents("$folder/php.ini", Php::iniText($ini));
        file_put_contents("$folder/apache.conf", <<<CONF
            $workers
            LoadModule authz_core_module $modules/mod_authz_core.so
            LoadModule php_module $php
            ServerRoot $folder
            DefaultRuntimeDir $folder
            DocumentRoot $folder
            PHPIniDir $folder
            PidFile apache.pid
            ErrorLog apache.log
            ServerName localhost
            Listen $this->address
            $user
            StartServers $processes
            SetHandler application/x-httpd-php
            <Directory />
                AllowOverride None
            </Directory>
            CONF);
        $command = ['apache2', '-f', "$folder/apache.conf", '-DFOREGROUND'];
        // A folder without ini files keeps the machine's own extensions out.
        $this->process = new Process($command, ['PHP_INI_SCAN_DIR' => TempDir::create()]);
        $this->process->waitUntil(fn (): bool => $this->starts() > 0, 'Apache started');
    }

    public static function module(): string
    {
        return PHP_ZTS ? PHP_PREFIX . '/lib/libphp.so' : self::MODULES . '/libphp' . Php::series() . '.so';
    }

    /** Saves `$code` (without an opening tag) as a page, and returns its URL. */
    public function page(string $code): string
    {
        $name = md5($code) . '.php';
        file_put_contents("$this->folder/$name", "<?php $code");
        chmod("$this->folder/$name", 0644);
        return "http://$this->address/$name";
    }

    /** Code for a page that loads one of these helpers, from where the workers' user can read it. */
    public function requiring(string $helper): string
    {
        copy(__DIR__ . "/$helper.php", $copy = "$this->folder/$helper.php");
        chmod($copy, 0644);
        return "require '$copy'; use ZM\Cache\Test\\$helper;";
    }

    /** Sends a request and does not wait for it. The result is the response's body. */
    public function send(string $url): Fork
    {
        return new Fork(static fn () => @file_get_contents($url));
    }

    /** @return list<string> The log's lines about crashes and PHP's complaints. */
    public function faults(): array
    {
        return array_values(preg_grep('/exit signal|PHP (Warning|Fatal)|panicked/', explode("\n", $this->log())));
    }

    /** Returns when the workers from before have finished their requests and gone. */
    public function restartGracefully(): void
    {
        [$starts, $workers] = [$this->starts(), ProcessTable::childrenOf($this->process->pid)];
        $this->process->signal(SIGUSR1);
        $this->process->waitUntil(fn (): bool => $this->starts() > $starts, 'Apache restarted');
        array_map(Wait::untilGone(...), $workers);
    }

    /**
     * Returns the exit status. Workers finish their requests: SIGTERM makes a prefork worker shut PHP down from a
     * signal handler, which crashes PHP itself if it is still cleaning up after a response.
     */
    public function stop(): int
    {
        return $this->process->stop(SIGWINCH)->status;
    }

    public function log(): string
    {
        return $this->process->stdout() . $this->process->stderr() . @file_get_contents("$this->folder/apache.log");
    }

    private function starts(): int
    {
        return substr_count($this->log(), 'resuming normal operations');
    }
}
