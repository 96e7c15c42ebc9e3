--TEST--
Each write that gives false leaves a reason in $last_error, for this process only
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('key', 1);
$writes = [
    fn () => LightCache::add('key', 2),
    fn () => LightCache::update('absent', 2),
    fn () => LightCache::compareAndSwap('key', 5, 2),
];
foreach ($writes as $write) {
    LightCache::$last_error = '';
    Show::values($write(), LightCache::$last_error !== '');
}

$alias = &LightCache::$last_error;
LightCache::set(str_repeat('k', 65), 1);
Show::values(str_contains($alias, '64'));

$alias = 'ours';
Fork::map(1, fn () => LightCache::set("\0", 1));
Show::values(LightCache::$last_error);
?>
--EXPECT--
false true
false true
false true
true
"ours"
