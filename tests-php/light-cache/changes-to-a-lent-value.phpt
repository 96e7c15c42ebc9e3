--TEST--
Changing a lent value does not change the store
--CGI--
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\ValueChecks;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

ValueChecks::changesStayLocal(LightCache::class);
?>
--EXPECT--
74 changes checked
