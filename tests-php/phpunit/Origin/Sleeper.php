<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Origin;

use Closure;

/** Comes back different each time that it is stored. */
final class Sleeper
{
    public static ?Closure $onWakeup = null;

    public int $sleeps = 0;
    public int $wakeups = 0;

    public function __sleep(): array
    {
        $this->sleeps++;
        return ['sleeps', 'wakeups'];
    }

    public function __wakeup(): void
    {
        $this->wakeups++;
        self::$onWakeup?->__invoke();
    }
}
