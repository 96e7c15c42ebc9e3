<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** PHP-FPM masters with a table each, whose workers are kept busy with one script. */
class BusyWorkers
{
    /** @var list<Fpm> */
    public readonly array $masters;
    /** @var list<string> */
    private array $pages = [];
    /** @var array<int, FastCgiRequest> */
    private array $running = [];
    private int $seed = 0;
    /** Has a file for each worker that is inside the script. */
    private readonly string $busy;

    /**
     * @param string $code It has the test helpers, and in `$_GET` a new `seed` and the `machine`'s number.
     * @param array<string, mixed> $ini
     */
    public function __construct(string $code, array $ini, int $machines, private readonly int $workers)
    {
        $this->busy = TempDir::create();
        $this->masters = array_map(static fn (): Fpm => new Fpm($ini, $workers), range(1, $machines));
        // The client's own notice, when Redis is ended in the middle of a command. Anything else is shown.
        $start = 'require ' . var_export(__DIR__ . '/autoload.php', true) . ';
            set_error_handler(fn ($level, $text) => preg_match("/Send of \d+ bytes failed/", $text) === 1, E_NOTICE);';
        foreach ($this->masters as $machine => $master) {
            $mark = "'$this->busy/$machine.' . getmypid()";
            $this->pages[] = $master->page("touch($mark); $start $code @unlink($mark);");
        }
    }

    /** Keeps every worker busy until so many requests have ended. The others go on into what the test does next. */
    public function run(int $count): void
    {
        for ($this->fill(); $count > 0; $this->fill()) {
            foreach (FastCgiRequest::waitForAny($this->running) as $place => $response) {
                echo $response->complete ? $response->text() : '';
                unset($this->running[$place]);
                $count--;
            }
        }
    }

    public function runUntil(callable $condition, string $what): void
    {
        Wait::until(fn (): mixed => $this->run(count($this->masters) * $this->workers) ?? $condition(), $what);
    }

    /** A server that is started would inherit the open connections, and their workers would wait for it. */
    public function settle(): void
    {
        array_map(static fn (FastCgiRequest $request): Response => $request->response(), $this->running);
    }

    /** One that is between requests may hold FPM's own scoreboard lock, for which the master would wait for ever. */
    public function killAWorker(int $machine): void
    {
        $this->runUntil(function () use ($machine): bool {
            $mark = current(glob("$this->busy/$machine.*"));
            return $mark && @unlink($mark) && posix_kill((int) pathinfo($mark, PATHINFO_EXTENSION), SIGKILL);
        }, 'a busy worker');
    }

    /** @return list<list<string>> What `Status::verify()` finds in each table. */
    public function damage(): array
    {
        $verify = static fn (Fpm $fpm): mixed
            => json_decode($fpm->get($fpm->page('echo json_encode(ZM\Cache\Status::verify());')));
        return array_map($verify, $this->masters);
    }

    private function fill(): void
    {
        for ($place = 0; $place < count($this->masters) * $this->workers; $place++) {
            $machine = $place % count($this->masters);
            $this->running[$place] ??= $this->masters[$machine]
                ->send($this->pages[$machine], ['machine' => $machine, 'seed' => ++$this->seed]);
        }
    }
}
