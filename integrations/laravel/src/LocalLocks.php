<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use Illuminate\Contracts\Cache\LockProvider;
use ZM\Cache\Leases;

/**
 * The locks of one store, in this machine's table.
 *
 * @internal
 */
final class LocalLocks implements LockProvider
{
    private readonly Leases $leases;

    public function __construct(string $namespace)
    {
        $this->leases = new Leases($namespace);
    }

    public function lock(mixed $name, mixed $seconds = 0, mixed $owner = null): Lock
    {
        return new Lock($this->leases, (string) $name, $seconds, $owner);
    }

    public function restoreLock(mixed $name, mixed $owner): Lock
    {
        return $this->lock($name, 0, $owner);
    }

    public function flushLocks(): bool
    {
        $this->leases->clear();
        return true;
    }
}
