<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Psr;

use Cache\IntegrationTests\SimpleCacheTest as Standard;
use ZM\Cache\SimpleCache;

// phpcs:disable PSR1.Files.SideEffects -- the parent class must be loadable first
require_once 'Cache/IntegrationTests/autoload.php';

final class SimpleCacheTest extends Standard
{
    public function createSimpleCache(): SimpleCache
    {
        return new SimpleCache('standard', origin: OverOrigin::ifAsked());
    }

    /** Newer releases of the suite have it. psr/int-keys.phpt tests what happens instead. */
    public function testGetMultiplePreservesNumericStringKeys(): void
    {
        self::markTestSkipped('the result is an array, in which the key "123" is an int');
    }
}
