<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** Three PHP-FPM masters with a table each, whose workers use one origin and note what they see. */
final class OriginMachines
{
    private const MACHINES = 3;
    private const WORKERS = 3;
    private const MAX_LAG = 0.05;
    private const PAGE = <<<'PHP'
        require $_GET['support'];
        // The client's own notice, when Redis is ended in the middle of a command. Anything else is shown.
        set_error_handler(fn ($level, $text) => preg_match('/Send of \d+ bytes failed/', $text) === 1, E_NOTICE);
        $origin = new ZM\Cache\RedisOrigin(function () { %s }, maxLag: %s);
        $cache = new ZM\Cache\SimpleCache('history', origin: $origin);
        (new ZM\Cache\Test\OriginHistory($_GET['folder']))->work($cache, $_GET['machine'], (int) $_GET['seed']);
        PHP;

    public readonly string $folder;
    public readonly OriginHistory $history;
    /** @var list<Fpm> */
    private array $masters = [];
    /** @var list<string> */
    private array $pages = [];
    /** @var array<int, FastCgiRequest> */
    private array $running = [];
    private int $seed = 0;
    /** Has a file for each worker that is inside the script. */
    private readonly string $busy;

    /** @param string $connect Code that returns a client. `$_GET` has the `machine`'s number and the `folder`. */
    public function __construct(string $connect)
    {
        $this->folder = TempDir::create();
        $this->busy = TempDir::create();
        $this->history = new OriginHistory($this->folder);
        for ($machine = 0; $machine < self::MACHINES; $machine++) {
            $this->masters[] = $master = new Fpm(['extension' => ['igbinary', 'redis']], workers: self::WORKERS);
            $mark = "'$this->busy/$machine.' . getmypid()";
            $work = sprintf(self::PAGE, $connect, self::MAX_LAG);
            $this->pages[] = $master->page("touch($mark); $work @unlink($mark);");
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
        Wait::until(fn (): mixed => $this->run(9) ?? $condition(), $what);
    }

    public function runUntilHits(): void
    {
        $start = hrtime(true);
        Wait::until(fn (): bool => $this->run(27) ?? $this->history->hitsSince($start) > 300, 'hits');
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

    public function report(): void
    {
        Show::fact('stale or wrong reads', array_slice($this->history->faults(self::MAX_LAG), 0, 3));
        // Copies were in use, and the check would have seen one that was kept too long.
        Show::fact('a tenth of the bound would have been broken', $this->history->faults(self::MAX_LAG / 10) !== []);
        $verify = static fn (Fpm $fpm): mixed
            => json_decode($fpm->get($fpm->page('echo json_encode(ZM\Cache\Status::verify());')));
        Show::fact('damage in the tables', array_map($verify, $this->masters));
    }

    private function fill(): void
    {
        for ($place = 0; $place < self::MACHINES * self::WORKERS; $place++) {
            $machine = $place % self::MACHINES;
            $this->running[$place] ??= $this->masters[$machine]->send($this->pages[$machine], [
                'support' => __DIR__ . '/autoload.php',
                'folder' => $this->folder,
                'machine' => $machine,
                'seed' => ++$this->seed,
            ]);
        }
    }
}
