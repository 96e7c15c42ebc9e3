--TEST--
A task that fetches without end gets an Error, even on the small stack of a Fiber
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager();
$fetch = function (int $level) use ($manager, &$fetch): mixed {
    return $manager->fetchCached("level $level", 60, fn () => $fetch($level + 1))->getData();
};
(new Fiber(fn () => Show::attempt('fetch', fn () => $fetch(0))))->start();
Show::fact('locks left', ZM\Cache\Status::get()['locks']);
?>
--EXPECT--
fetch: Error: Tasks are nested more than 256 calls deep
locks left: 0
