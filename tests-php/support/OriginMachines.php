<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** Three PHP-FPM masters with a table each, whose workers use one origin and note what they see. */
final class OriginMachines extends BusyWorkers
{
    private const MAX_LAG = 0.05;
    private const PAGE = <<<'PHP'
        $_GET['folder'] = '%s';
        $origin = new ZM\Cache\RedisOrigin(function () { %s }, maxLag: %s);
        $cache = new ZM\Cache\SimpleCache('history', origin: $origin);
        (new ZM\Cache\Test\OriginHistory($_GET['folder']))->work($cache, $_GET['machine'], (int) $_GET['seed']);
        PHP;

    public readonly string $folder;
    public readonly OriginHistory $history;

    /** @param string $connect Code that returns a client. `$_GET` has the `machine`'s number and the `folder`. */
    public function __construct(string $connect)
    {
        $this->folder = TempDir::create();
        $this->history = new OriginHistory($this->folder);
        $code = sprintf(self::PAGE, $this->folder, $connect, self::MAX_LAG);
        parent::__construct($code, ['extension' => ['igbinary', 'redis']], machines: 3, workers: 3);
    }

    public function runUntilHits(): void
    {
        $start = hrtime(true);
        Wait::until(fn (): bool => $this->run(27) ?? $this->history->hitsSince($start) > 300, 'hits');
    }

    public function report(): void
    {
        Show::fact('stale or wrong reads', array_slice($this->history->faults(self::MAX_LAG), 0, 3));
        // Copies were in use, and the check would have seen one that was kept too long.
        Show::fact('a tenth of the bound would have been broken', $this->history->faults(self::MAX_LAG / 10) !== []);
        Show::fact('damage in the tables', $this->damage());
    }
}
