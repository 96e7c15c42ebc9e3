<?php

// phpcs:disable PSR1.Classes.ClassDeclaration.MissingNamespace -- the name is APCu's

/**
 * The live entries, in no order.
 *
 * @implements Iterator<string, array<string, mixed>>
 */
class APCUIterator implements Iterator
{
    /**
     * @param null|string|list<string> $search A PCRE pattern, or exact keys.
     * @param int $format The `APC_ITER_*` fields that each row has.
     */
    public function __construct(
        $search = null,
        int $format = APC_ITER_ALL,
        int $chunk_size = 0,
        int $list = APC_LIST_ACTIVE,
    ) {
    }

    public function rewind(): void
    {
    }

    public function next(): void
    {
    }

    public function valid(): bool
    {
    }

    public function key(): string|int
    {
    }

    public function current(): mixed
    {
    }

    /** Always 0: entries do not count their hits. */
    public function getTotalHits(): int
    {
    }

    public function getTotalSize(): int
    {
    }

    public function getTotalCount(): int
    {
    }
}
