<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Psr;

use Cache\IntegrationTests\CachePoolTest as Standard;
use ZM\Cache\CachePool;

// phpcs:disable PSR1.Files.SideEffects -- the parent class must be loadable first
require_once 'Cache/IntegrationTests/autoload.php';

final class CachePoolTest extends Standard
{
    public function createCachePool(): CachePool
    {
        return new CachePool('standard', origin: OverOrigin::ifAsked());
    }
}
