<?php

declare(strict_types=1);

namespace ZM\Cache\Internal;

/**
 * The callback that the manager gives to a deferred: it stores the result and frees the task's lock.
 *
 * @internal
 */
final class OffloadJob
{
    /**
     * @param mixed $data
     * @return void
     */
    public function __invoke($data = null)
    {
    }

    public function __destruct()
    {
    }
}
