--TEST--
A leader that is stuck holds up nobody past the timeout, nor at all if there is a stale result
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Lock\OffloadLockShared;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager(null, null, ['ttl_stale' => 3600, 'background_timeout' => 3600]);

(new OffloadLockShared())->lock('stuck:flight', 3600);
Show::fact('a miss', $manager->fetch('stuck', fn () => 'timed out', ['background_timeout' => 0.05])->getData());
$manager->getCache()->set('stuck', 'stale', 0, 60);
Show::fact('a stale entry', $manager->fetch('stuck', fn () => 'new', ['background' => false])->getData());
?>
--EXPECT--
a miss: "timed out"
a stale entry: "stale"
