--TEST--
Every plain value comes back identical and stays so where values are lent
--CGI--
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\ValueChecks;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

ValueChecks::roundTrips(WorkerCache::class);
ValueChecks::changesStayLocal(WorkerCache::class);
?>
--EXPECT--
45 values checked
74 changes checked
