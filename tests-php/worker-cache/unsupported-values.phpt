--TEST--
What LightCache cannot hold throws here too, and the old value remains
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

$recursive = [1];
$recursive[] = &$recursive;
WorkerCache::set('key', 'old');
foreach ([new stdClass(), [[fn () => 1]], [STDIN], $recursive, Samples::nested(513)] as $value) {
    Show::outcome(fn () => WorkerCache::set('key', $value));
}
Show::values(WorkerCache::get('key'));
?>
--EXPECTF--
ZM\Cache\Exception\InvalidArgumentException: %s
ZM\Cache\Exception\InvalidArgumentException: %s
ZM\Cache\Exception\InvalidArgumentException: %s
ZM\Cache\Exception\InvalidArgumentException: %s
ZM\Cache\Exception\InvalidArgumentException: %s
"old"
