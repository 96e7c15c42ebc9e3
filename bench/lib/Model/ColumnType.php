<?php

declare(strict_types=1);

namespace ZM\Cache\Bench\Model;

enum ColumnType
{
    case Integer;
    case Varchar;
}
