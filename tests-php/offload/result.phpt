--TEST--
A result that the program makes answers like one of the manager
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\OffloadResult;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$result = new OffloadResult('data', true, time() - 100);
Show::fact('its deferred gives', $result->getDeferred()->wait());
Show::fact('stale, for 100 s or more', [$result->isStale(), $result->getStaleTime() >= 100]);
$miss = OffloadResult::miss();
Show::fact('a miss: data, from cache, stale, expiry', [$miss->getData(), $miss->isFromCache(), $miss->isStale(), $miss->getExpireTime()]);
?>
--EXPECT--
its deferred gives: "data"
stale, for 100 s or more: [true,true]
a miss: data, from cache, stale, expiry: [null,false,false,0]
