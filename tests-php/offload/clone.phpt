--TEST--
A clone of a manager or a memory cache is independent
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Cache\OffloadCacheMemory;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager();
$manager->queue('both', fn () => 1);
$clone = clone $manager;
$clone->queue('clone', fn () => 2);
Show::fact('the manager drains', $manager->drain());
Show::fact('its clone drains', $clone->drain());

$cache = new OffloadCacheMemory();
$cache->set('k', 'original', 60);
$clone = clone $cache;
Show::fact("the cache's clone inherits", $clone->get('k'));
$clone->set('k', 'clone', 60);
Show::fact('after its write', [$clone->get('k'), $cache->get('k')]);
?>
--EXPECT--
the manager drains: {"both":1}
its clone drains: {"both":1,"clone":2}
the cache's clone inherits: "original"
after its write: ["clone","original"]
