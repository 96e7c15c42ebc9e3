<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use RuntimeException;

final class Wait
{
    /** Generous, since it only has to tell a hang from a busy machine. */
    public const SECONDS = 60.0;

    /** Polls until `$condition` gives something truthy, and returns that. Throws when time runs out. */
    public static function until(callable $condition, string $what, float $seconds = self::SECONDS): mixed
    {
        $deadline = hrtime(true) + $seconds * 1e9;
        for ($pause = 100;; $pause = min(2 * $pause, 10_000)) {
            clearstatcache();
            if ($result = $condition()) {
                return $result;
            }
            if (hrtime(true) > $deadline) {
                throw new RuntimeException("waited $seconds s for $what");
            }
            usleep($pause);
        }
    }

    /** Waits for any process, not only a child, to end. */
    public static function untilGone(int $pid): void
    {
        self::until(static fn (): bool => !ProcessTable::isAlive($pid), "process $pid to end");
    }
}
