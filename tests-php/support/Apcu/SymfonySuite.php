<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Apcu;

use Cache\IntegrationTests\CachePoolTest;
use Symfony\Component\Cache\Adapter\ApcuAdapter;

// phpcs:disable PSR1.Files.SideEffects -- the parent class must be loadable first
require_once 'Cache/IntegrationTests/autoload.php';
require_once 'Symfony/Component/Cache/autoload.php';

/** Run by tests-php/apcu/symfony.phpt, on APCu and on this extension. */
final class SymfonySuite extends CachePoolTest
{
    public function createCachePool(): ApcuAdapter
    {
        return new ApcuAdapter('suite', version: 'one');
    }
}
