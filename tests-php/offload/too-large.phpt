--TEST--
A result that does not fit is still returned
--INI--
zm_cache.memory=2M
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager();
foreach ([1, 2] as $_) {
    $result = $manager->fetchCached('k', 60, fn () => str_repeat('x', 3 << 20));
    Show::values(strlen($result->getData()), $result->isFromCache());
}
?>
--EXPECT--
3145728 false
3145728 false
