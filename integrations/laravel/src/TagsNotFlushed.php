<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use RuntimeException;

/** @internal */
final class TagsNotFlushed extends RuntimeException
{
}
