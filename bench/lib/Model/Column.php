<?php

declare(strict_types=1);

namespace ZM\Cache\Bench\Model;

/** Has every kind of property: readonly, private, protected, an enum and an array. */
final class Column
{
    /** @var array<string, bool> */
    public array $flags = ['indexed' => true, 'unique' => false];
    protected ?string $comment = null;

    public function __construct(public readonly string $name, public readonly ColumnType $type, private int $width)
    {
    }
}
