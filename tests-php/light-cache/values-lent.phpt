--TEST--
Every plain value comes back identical where values are lent
--CGI--
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\ValueChecks;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

ValueChecks::roundTrips(LightCache::class);
?>
--EXPECT--
45 values checked
