<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use DateTimeImmutable;

/** An object such as applications cache. */
final class Entity
{
    /** @param array<mixed> $details */
    public function __construct(
        public readonly int $number,
        private string $title,
        protected array $details,
        public ?DateTimeImmutable $changed = null,
    ) {
    }
}
