--TEST--
set() replaces the deadline, and -1 and -2 clear it
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('key', 1, 1000);
LightCache::set('key', 1, 5000);
Show::fact('the later deadline counts', LightCache::getExpire('key') > 4000);
foreach ([-1, -2] as $expire) {
    LightCache::set('key', 1, 1000);
    Show::fact("set with $expire", LightCache::set('key', 2, $expire));
    Show::fact('value', LightCache::get('key'));
    Show::fact('seconds left', LightCache::getExpire('key'));
}
?>
--EXPECT--
the later deadline counts: true
set with -1: true
value: 2
seconds left: -1
set with -2: true
value: 2
seconds left: -1
