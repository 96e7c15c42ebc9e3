<?php

declare(strict_types=1);

namespace ZM\Cache\Bench\Model;

/** What an ORM knows of one table: a tree of 21 objects and their arrays. */
final class Mapping
{
    public string $table;
    /** @var array<string, Column> */
    public array $columns = [];
    /** @var array<string, array{column: string, required: bool}> */
    public array $properties = [];

    public function __construct(public int $id)
    {
        $this->table = "table_$id";
        foreach (range(1, 20) as $i) {
            $type = $i % 2 === 0 ? ColumnType::Integer : ColumnType::Varchar;
            $this->columns["column_$i"] = new Column("column_$i", $type, 8 * $i);
            $this->properties["property$i"] = ['column' => "column_$i", 'required' => $i < 5];
        }
    }
}
