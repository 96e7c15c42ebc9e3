<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use Stringable;

/**
 * The key of a tagged entry. Laravel hands it to the store in many ways, and this is how the store learns the tags.
 *
 * @internal
 */
final class TaggedKey implements Stringable
{
    /** @param list<string> $tags The keys of the tags' ids. */
    public function __construct(private readonly string $key, public readonly array $tags)
    {
    }

    public function __toString(): string
    {
        return $this->key;
    }
}
