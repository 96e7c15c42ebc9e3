<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use RuntimeException;

/** A real PHP-FPM on a Unix socket, started on construction. It does not outlive this process. */
final class Fpm
{
    /** Without this, `crashes()` misses those of workers that FPM has asked to end. */
    public const LOGS_EVERY_EXIT = ['log_level' => 'debug'];

    public readonly string $folder;
    public readonly string $socket;
    /** @var list<string> */
    private readonly array $command;
    private Process $process;

    /**
     * @param array<string, mixed> $ini As for `Php`. Add `Php::opcache()` for opcache.
     * @param array<string, int|string> $pool Pool directives, such as `pm.max_requests`.
     * @param ?string $user Whom the workers run as. Needs root: see `Skip::unlessRoot()`.
     * @param array<string, int|string> $global Directives of the `[global]` section.
     */
    public function __construct(
        array $ini = [],
        int $workers = 2,
        array $pool = [],
        ?string $user = null,
        private readonly bool $daemonize = false,
        array $global = [],
    ) {
        $folder = $this->folder = TempDir::create();
        $this->socket = "$folder/fpm.sock";
        $global += ['pid' => "$folder/fpm.pid", 'error_log' => "$folder/fpm.log"];
        // Without this a reload does not let requests finish.
        $global += ['process_control_timeout' => 10];
        $pool += ['listen' => $this->socket, 'listen.backlog' => 4096, 'pm' => 'static', 'pm.max_children' => $workers];
        $pool += ['catch_workers_output' => 'yes'] + ($user === null ? [] : ['user' => $user, 'group' => $user]);
        file_put_contents("$folder/fpm.conf", self::section('global', $global) . self::section('test', $pool));
        $this->configure($ini);
        $this->command = [
            self::binary(), '-n', '-c', "$folder/php.ini", '--fpm-config', "$folder/fpm.conf",
            '--allow-to-run-as-root', $daemonize ? '--daemonize' : '--nodaemonize',
        ];
        $this->start();
    }

    /**
     * Replaces the settings, from the next reload or start.
     *
     * @param array<string, mixed> $ini
     */
    public function configure(array $ini): void
    {
        file_put_contents("$this->folder/php.ini", Php::iniText($ini));
    }

    /** Saves `$code` (with or without an opening tag) where any worker can read it, and returns the script's path. */
    public function page(string $code): string
    {
        $script = "$this->folder/" . md5($code) . '.php';
        file_put_contents($script, str_starts_with($code, '<?php') ? $code : "<?php $code");
        chmod($script, 0644);
        return $script;
    }

    /**
     * Sends a request and does not wait for it.
     *
     * @param array<string, mixed> $query
     */
    public function send(string $script, array $query = []): FastCgiRequest
    {
        return new FastCgiRequest($this->socket, $script, $query);
    }

    /**
     * The body of a request that must succeed.
     *
     * @param array<string, mixed> $query
     */
    public function get(string $script, array $query = []): string
    {
        return $this->send($script, $query)->response()->text();
    }

    /**
     * Makes `$count` requests, `$concurrency` at a time. Each has its index in `$_GET['i']`.
     *
     * @param array<string, mixed> $query
     * @return list<Response> In the order sent.
     */
    public function getMany(string $script, int $count, int $concurrency, array $query = []): array
    {
        $pending = $responses = [];
        for ($next = 0; count($responses) < $count;) {
            for (; $next < $count && count($pending) < $concurrency; $next++) {
                $pending[$next] = $this->send($script, $query + ['i' => $next]);
            }
            foreach (FastCgiRequest::waitForAny($pending) as $index => $response) {
                $responses[$index] = $response;
                unset($pending[$index]);
            }
        }
        ksort($responses);
        return $responses;
    }

    /** Starts the server again after `stop()` or `kill()`. */
    public function start(): void
    {
        $starts = $this->starts();
        $this->process = new Process($this->command);
        $this->waitForStartAfter($starts);
    }

    /** Sends SIGUSR2, and returns when the new workers are there. */
    public function reload(): void
    {
        [$starts, $master] = [$this->starts(), $this->masterPid()];
        posix_kill($master, SIGUSR2);
        $this->waitForStartAfter($starts);
        if ($this->masterPid() !== $master) {
            Janitor::spare($master);
        }
    }

    /** SIGQUIT is FPM's graceful stop, SIGTERM its quick one. */
    public function stop(int $signal = SIGQUIT): void
    {
        $this->end($this->masterPid(), $signal);
    }

    /** Sends SIGKILL to the master and all workers. */
    public function kill(): void
    {
        $this->end(-$this->masterPid(), SIGKILL);
    }

    public function masterPid(): int
    {
        return (int) file_get_contents("$this->folder/fpm.pid") ?: throw new RuntimeException('FPM is not running');
    }

    /** @return list<int> */
    public function workerPids(): array
    {
        return ProcessTable::childrenOf($this->masterPid());
    }

    /** FPM's log, with start-up warnings and whatever workers wrote to their standard error. */
    public function log(): string
    {
        return $this->process->stdout() . $this->process->stderr() . @file_get_contents("$this->folder/fpm.log");
    }

    /** @return list<string> The log's lines about workers that died of anything but a signal to stop. */
    public function crashes(): array
    {
        $crash = '/exited on signal (?!(3|9|15) )|exited with code [1-9]|panicked/';
        return array_values(preg_grep($crash, explode("\n", $this->log())));
    }

    private function end(int $target, int $signal): void
    {
        [$master, $workers] = [abs($target), $this->workerPids()];
        posix_kill($target, $signal);
        array_map(Wait::untilGone(...), [$master, ...$workers]);
        $this->process->wait();
        Janitor::spare($master);
    }

    private function starts(): int
    {
        return substr_count((string) @file_get_contents("$this->folder/fpm.log"), 'ready to handle connections');
    }

    private function waitForStartAfter(int $starts): void
    {
        Wait::until(function () use ($starts): bool {
            if (!$this->process->isRunning() && (!$this->daemonize || $this->process->wait()->status !== 0)) {
                throw new RuntimeException("FPM did not start:\n{$this->log()}");
            }
            return $this->starts() > $starts;
        }, 'FPM to start');
        Janitor::killAtExit($this->masterPid());
    }

    /** @param array<string, int|string> $directives */
    private static function section(string $name, array $directives): string
    {
        $text = "[$name]\n";
        foreach ($directives as $directive => $value) {
            $text .= "$directive = $value\n";
        }
        return $text;
    }

    /** /usr/bin/php8.2 has /usr/sbin/php-fpm8.2. */
    private static function binary(): string
    {
        return dirname(PHP_BINARY, 2) . '/sbin/' . str_replace('php', 'php-fpm', basename(PHP_BINARY));
    }
}
