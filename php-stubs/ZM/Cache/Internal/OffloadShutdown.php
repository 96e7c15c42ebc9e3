<?php

declare(strict_types=1);

namespace ZM\Cache\Internal;

/**
 * The shutdown function behind `drainOnShutdown()`.
 *
 * @internal
 */
final class OffloadShutdown
{
    /** @return void */
    public function __invoke()
    {
    }

    /** @return void */
    public function drain()
    {
    }
}
