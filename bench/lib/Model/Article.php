<?php

declare(strict_types=1);

namespace ZM\Cache\Bench\Model;

use DateTimeImmutable;

/** A plain object, such as an application loads from its database. */
final class Article
{
    /** @param list<string> $tags */
    public function __construct(
        public int $id,
        public string $title,
        public array $tags,
        public ?DateTimeImmutable $changed = null,
    ) {
    }
}
