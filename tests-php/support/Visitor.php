<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** A table in a file, and processes that come to it from other Linux namespaces. */
final class Visitor
{
    public const WITHOUT_PROC = ['unshare', '--mount', 'sh', '-c', 'mount -t tmpfs none /proc && exec "$@"', 'sh'];
    /** As systemd's `ProcSubset=pid`. */
    public const WITHOUT_PROC_SYS =
        ['unshare', '--mount', 'sh', '-c', 'mount -t proc -o subset=pid proc /proc && exec "$@"', 'sh'];

    /** @var array<string, mixed> */
    public readonly array $ini;

    /** @param array<string, mixed> $ini */
    public function __construct(array $ini = [])
    {
        $this->ini = $ini + ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '1M'];
    }

    /** @param list<string> $wrapper */
    public function start(string $code, array $wrapper = []): Process
    {
        return new Process([...$wrapper, PHP_BINARY, ...Php::options($this->ini), '-r', $code]);
    }

    /**
     * Writes the key, and stays attached.
     *
     * @param list<string> $wrapper
     */
    public function hold(array $wrapper = []): Process
    {
        $holder = $this->start('ZM\Store\LightCache::set("key", "shared"); echo "ready"; sleep(300);', $wrapper);
        $holder->waitForOutput('ready');
        return $holder;
    }

    /**
     * The key's value, "absent", or why the table is refused.
     *
     * @param list<string> $wrapper
     */
    public function read(array $wrapper = []): string
    {
        $code = 'echo "|", ZM\Cache\Status::counters()["error"] ?? ZM\Store\LightCache::get("key") ?? "absent";';
        return preg_replace('/^.*\|(.*cannot be used: )?/s', '', $this->start($code, $wrapper)->wait()->stdout);
    }
}
