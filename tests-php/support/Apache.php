<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** Debian's Apache with mod_php on a loopback port, started on construction. It does not outlive this process. */
final class Apache
{
    private const MODULES = '/usr/lib/apache2/modules';

    private readonly string $folder;
    private readonly string $address;
    private readonly Process $process;

    /** @param array<string, mixed> $ini As for `Php`. */
    public function __construct(array $ini = [])
    {
        $folder = $this->folder = TempDir::create();
        $this->address = '127.0.0.1:' . Loopback::freePort();
        [$modules, $series] = [self::MODULES, Php::series()];
        $user = posix_geteuid() === 0 ? "User www-data\nGroup www-data" : '';
        file_put_contents("$folder/php.ini", Php::iniText($ini));
        file_put_contents("$folder/apache.conf", <<<CONF
            LoadModule mpm_prefork_module $modules/mod_mpm_prefork.so
            LoadModule authz_core_module $modules/mod_authz_core.so
            LoadModule php_module $modules/libphp$series.so
            ServerRoot $folder
            DefaultRuntimeDir $folder
            DocumentRoot $folder
            PHPIniDir $folder
            PidFile apache.pid
            ErrorLog apache.log
            ServerName localhost
            Listen $this->address
            $user
            StartServers 4
            SetHandler application/x-httpd-php
            CONF);
        $command = ['apache2', '-f', "$folder/apache.conf", '-DFOREGROUND'];
        // A folder without ini files keeps the machine's own extensions out.
        $this->process = new Process($command, ['PHP_INI_SCAN_DIR' => TempDir::create()]);
        $this->process->waitUntil(fn (): bool => $this->starts() > 0, 'Apache started');
    }

    /** Saves `$code` (without an opening tag) as a page, and returns its URL. */
    public function page(string $code): string
    {
        $name = md5($code) . '.php';
        file_put_contents("$this->folder/$name", "<?php $code");
        chmod("$this->folder/$name", 0644);
        return "http://$this->address/$name";
    }

    /** Returns when the workers from before have finished their requests and gone. */
    public function restartGracefully(): void
    {
        [$starts, $workers] = [$this->starts(), ProcessTable::childrenOf($this->process->pid)];
        $this->process->signal(SIGUSR1);
        $this->process->waitUntil(fn (): bool => $this->starts() > $starts, 'Apache restarted');
        array_map(Wait::untilGone(...), $workers);
    }

    /** Returns the exit status. */
    public function stop(): int
    {
        return $this->process->stop()->status;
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
