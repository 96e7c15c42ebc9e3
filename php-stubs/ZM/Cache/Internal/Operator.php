<?php

declare(strict_types=1);

namespace ZM\Cache\Internal;

/**
 * What the zm-cache command and the status page need beyond `Status`.
 *
 * @internal
 */
final class Operator
{
    /**
     * Makes this command take the table at `$path` or `shm_path` as it is: it makes none, and changes no size.
     * False if there is no such path, or the command has used its table already.
     */
    public static function onlyLook(?string $path = null): bool
    {
    }

    /** Removes what is dead, so that `Status::counters()` counts only live entries. */
    public static function tidy(): void
    {
    }

    /** Frees a lock as `Status::locks()` lists it. False if it was not held. */
    public static function unlock(string $kind, string $name, string $namespace): bool
    {
    }

    /** Remembers, until that Unix time, that a visitor has signed out. */
    public static function endVisit(string $id, int $until): void
    {
    }

    /** Whether the visitor has signed out, or had signed in before this table was made. */
    public static function hasVisitEnded(string $id, int $start): bool
    {
    }
}
