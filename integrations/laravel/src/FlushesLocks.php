<?php

// phpcs:disable PSR1.Classes.ClassDeclaration.MultipleClasses -- only one of the two is declared

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use Illuminate\Contracts\Cache\CanFlushLocks;

// `artisan cache:clear --locks` asks for a contract that came with Laravel 13.
if (interface_exists(CanFlushLocks::class)) {
    /** @internal */
    interface FlushesLocks extends CanFlushLocks
    {
    }
} else {
    /** @internal */
    interface FlushesLocks
    {
    }
}
