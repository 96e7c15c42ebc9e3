--TEST--
drainOnShutdown() leaves an output buffer that cannot be removed
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\OffloadManager;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager();
$manager->drainOnShutdown();
$manager->queue('key', fn () => print 'drained at level ' . ob_get_level());
ob_start(flags: 0);
ob_start();
?>
--EXPECT--
drained at level 1
