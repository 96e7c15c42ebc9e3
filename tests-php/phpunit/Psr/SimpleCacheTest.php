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
        // Newer releases of the suite have that test. psr/int-keys.phpt shows what happens instead.
        if (str_contains($this->toString(), 'PreservesNumericStringKeys')) {
            self::markTestSkipped('the result is an array, in which the key "123" is an int');
        }
        return new SimpleCache('standard', origin: OverOrigin::ifAsked());
    }
}
