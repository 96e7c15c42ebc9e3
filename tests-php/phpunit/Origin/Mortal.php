<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Origin;

final class Mortal
{
    public static array $events = [];

    public function __destruct()
    {
        self::$events[] = 'destruct';
    }
}
