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
foreach ([1000, 1000, 3 << 20, 3 << 20] as $size) {
    $result = $manager->fetchCached($size, 60, fn () => str_repeat('x', $size));
    Show::fact(strlen($result->getData()) . ' bytes, from the cache', $result->isFromCache());
}
?>
--EXPECT--
1000 bytes, from the cache: false
1000 bytes, from the cache: true
zm_cache: a write to Offload was refused: the value is too large; store less, or raise zm_cache.memory
3145728 bytes, from the cache: false
3145728 bytes, from the cache: false
