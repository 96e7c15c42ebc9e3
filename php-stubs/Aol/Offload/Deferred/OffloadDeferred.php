<?php

declare(strict_types=1);

namespace Aol\Offload\Deferred;

/** A result that a callable waits for. */
final class OffloadDeferred implements OffloadDeferredInterface
{
    /** @param callable(): mixed $waiter Runs once. What it throws, each `wait()` throws. */
    public function __construct(callable $waiter)
    {
    }

    public function wait()
    {
    }

    public function then(callable $fulfilled)
    {
    }
}
