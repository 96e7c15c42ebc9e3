<?php

declare(strict_types=1);

namespace Aol\Offload\Deferred;

/** A result that is still on its way. Tasks that return one overlap in `drain()`. */
interface OffloadDeferredInterface
{
    /** @return mixed The result. */
    public function wait();

    /**
     * @param callable(mixed): mixed $fulfilled Gets the result, at once if it is there already.
     * @return mixed
     */
    public function then(callable $fulfilled);
}
