<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** Reads a value so often that it is lent, or remembered where nothing is lent. */
final class Hot
{
    /** Enough for the smallest array, in either kind of process. */
    public const READS = 13;

    /** Gives what the last read gave. */
    public static function read(callable $read, mixed ...$arguments): mixed
    {
        for ($i = 1; $i < self::READS; $i++) {
            $read(...$arguments);
        }
        return $read(...$arguments);
    }
}
