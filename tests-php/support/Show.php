<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use Throwable;

/** Prints results compactly, for a phpt file to expect. */
final class Show
{
    /** A line that names what it shows, so that a failure does too. */
    public static function fact(string $label, mixed ...$values): void
    {
        echo "$label: ";
        self::values(...$values);
    }

    /** As `fact()`, of what `$call` returns or throws. */
    public static function attempt(string $label, callable $call): void
    {
        echo "$label: ";
        self::outcome($call);
    }

    /** On one line. */
    public static function values(mixed ...$values): void
    {
        $flags = JSON_PRESERVE_ZERO_FRACTION | JSON_UNESCAPED_UNICODE | JSON_UNESCAPED_SLASHES | JSON_THROW_ON_ERROR;
        echo implode(' ', array_map(static fn (mixed $value): string => json_encode($value, $flags), $values)), "\n";
    }

    /** What `$call` returns, or the class and message of what it throws. */
    public static function outcome(callable $call): void
    {
        try {
            self::values($call());
        } catch (Throwable $error) {
            echo $error::class, ': ', $error->getMessage(), "\n";
        }
    }
}
