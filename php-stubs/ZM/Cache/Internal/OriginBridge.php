<?php

declare(strict_types=1);

namespace ZM\Cache\Internal;

use ZM\Cache\RedisOrigin;

/**
 * What the code for Laravel and WordPress needs of a pool's origin, beyond the public classes.
 *
 * @internal
 */
final class OriginBridge
{
    public function __construct(string $namespace, RedisOrigin $origin)
    {
    }

    /** Why a call through the origin has not reached Redis, or was refused, since this was last asked. */
    public function takeFailure(): ?string
    {
    }

    /**
     * Puts an entry on the lists of its tags, or takes it off them if it is gone. Their ids last as long as it does.
     *
     * @param list<string> $tags The keys of the tags' ids.
     */
    public function listUnder(string $key, array $tags): bool
    {
    }

    /** Deletes the entries on a tag's list. */
    public function deleteListed(string $tag): bool
    {
    }
}
