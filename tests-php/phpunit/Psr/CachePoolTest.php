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

    /** Newer releases of the suite have it. psr/int-keys.phpt tests what happens instead. */
    public function testGetItemsPreservesNumericStringKeys(): void
    {
        self::markTestSkipped('the result is an array, in which the key "123" is an int');
    }
}
