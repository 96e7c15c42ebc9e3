<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use BadMethodCallException;
use Closure;
use Illuminate\Cache\Lock as BaseLock;
use Illuminate\Contracts\Cache\Lock as LockContract;
use SensitiveParameterValue;

/**
 * A lock that many machines share. Whoever asks for it, or looks at it, then sees all that its last holder wrote.
 *
 * @internal
 */
final class SyncingLock extends BaseLock
{
    /** Its Redis connection has a password. */
    private readonly SensitiveParameterValue $lock;

    /** @param Closure(): void $sync */
    public function __construct(LockContract $lock, private readonly Closure $sync)
    {
        $isLaravels = $lock instanceof BaseLock;
        parent::__construct($isLaravels ? $lock->name : '', $isLaravels ? $lock->seconds : 0, $lock->owner());
        $this->lock = new SensitiveParameterValue($lock);
    }

    public function acquire(): bool
    {
        $isAcquired = (bool) $this->inner()->get();
        ($this->sync)();
        return $isAcquired;
    }

    public function refresh(mixed $seconds = null): bool
    {
        return (bool) $this->__call('refresh', [$seconds]);
    }

    public function release(): bool
    {
        return (bool) $this->inner()->release();
    }

    public function forceRelease(): void
    {
        $this->inner()->forceRelease();
    }

    /** @param array<mixed> $arguments */
    public function __call(string $method, array $arguments): mixed
    {
        return $this->inner()->$method(...$arguments);
    }

    protected function getCurrentOwner(): mixed
    {
        $lock = $this->inner();
        if (!$lock instanceof BaseLock) {
            throw new BadMethodCallException($lock::class . ' does not tell who owns it');
        }
        $owner = $lock->getCurrentOwner();
        ($this->sync)();
        return $owner;
    }

    private function inner(): LockContract
    {
        /** @var LockContract */
        return $this->lock->getValue();
    }
}
