--TEST--
A lease ends with its lifetime, which renew() replaces
--INI--
zm_cache.memory=2M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Leases;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$leases = new Leases('app');
Show::fact('acquired for 100 seconds', $leases->acquire('kept', 'ann', 100));
Show::fact('renewed for good', $leases->renew('kept', 'ann'));
Show::fact('acquired for good', $leases->acquire('brief', 'ann'));
Show::fact('renewed for a moment', $leases->renew('brief', 'ann', 0.01));
Wait::until(fn () => $leases->acquire('brief', 'bob', 100), 'the lease to end');
Show::fact('released by the old owner', $leases->release('brief', 'ann'));
Show::fact('owner', $leases->owner('brief'));
Show::fact('end of the lease that was renewed for good', array_column(Status::locks(), 'expires', 'key')['kept']);
?>
--EXPECT--
acquired for 100 seconds: true
renewed for good: true
acquired for good: true
renewed for a moment: true
released by the old owner: false
owner: "bob"
end of the lease that was renewed for good: null
