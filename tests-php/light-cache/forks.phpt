--TEST--
A write in any process is visible to the others, whatever they have read before
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('rows', Samples::rows(20));
LightCache::set('doomed', Samples::rows(20));
[LightCache::get('rows'), LightCache::get('doomed')];

Show::values(...Fork::map(1, function (): bool {
    $inherited = LightCache::get('rows') === Samples::rows(20);
    LightCache::set('rows', Samples::rows(20, 1));
    LightCache::unset('doomed');
    Fork::map(1, fn () => LightCache::set('grandchild', 'was here'));
    return $inherited;
}));
Show::values(LightCache::get('rows') === Samples::rows(20, 1), LightCache::get('doomed'), LightCache::get('grandchild'));
?>
--EXPECT--
true
true null "was here"
