--TEST--
Arrays nest to 512 levels and no further
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::values(LightCache::set('key', Samples::nested(512)));
Show::outcome(fn () => LightCache::set('key', Samples::nested(513)));
Show::outcome(fn () => LightCache::set('key', Samples::nested(5000)));

// One part that is met twice, and is too deep only the second time.
$part = Samples::nested(511);
Show::outcome(fn () => LightCache::set('key', [$part, [$part]]));
Show::values(LightCache::get('key') === Samples::nested(512));
?>
--EXPECTF--
true
ZM\Cache\Exception\InvalidArgumentException: %s512%S
ZM\Cache\Exception\InvalidArgumentException: %s512%S
ZM\Cache\Exception\InvalidArgumentException: %s512%S
true
