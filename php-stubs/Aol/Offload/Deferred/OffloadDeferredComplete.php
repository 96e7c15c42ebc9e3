<?php

declare(strict_types=1);

namespace Aol\Offload\Deferred;

/** A result that is there already. */
final class OffloadDeferredComplete implements OffloadDeferredInterface
{
    /** @param mixed $result */
    public function __construct($result)
    {
    }

    public function wait()
    {
    }

    public function then(callable $fulfilled)
    {
    }
}
