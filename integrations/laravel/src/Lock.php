<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use Illuminate\Cache\Lock as BaseLock;
use ZM\Cache\Leases;

/** A lock in this machine's table, which outlasts the request and is never evicted. */
final class Lock extends BaseLock
{
    public function __construct(private readonly Leases $leases, string $name, mixed $seconds, mixed $owner = null)
    {
        parent::__construct($name, $seconds, $owner === null ? null : (string) $owner);
    }

    public function acquire(): bool
    {
        return $this->leases->acquire($this->name, $this->owner, self::ttl($this->seconds));
    }

    public function refresh(mixed $seconds = null): bool
    {
        return $this->leases->renew($this->name, $this->owner, self::ttl($seconds ?? $this->seconds));
    }

    public function release(): bool
    {
        return $this->leases->release($this->name, $this->owner);
    }

    public function forceRelease(): void
    {
        $this->leases->forceRelease($this->name);
    }

    protected function getCurrentOwner(): ?string
    {
        return $this->leases->owner($this->name);
    }

    private static function ttl(mixed $seconds): ?float
    {
        return $seconds > 0 ? (float) $seconds : null;
    }
}
