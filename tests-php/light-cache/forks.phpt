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

[$hasInherited] = Fork::map(1, function (): bool {
    $inherited = LightCache::get('rows') === Samples::rows(20);
    LightCache::set('rows', Samples::rows(20, 1));
    LightCache::unset('doomed');
    Fork::map(1, fn () => LightCache::set('grandchild', 'was here'));
    return $inherited;
});
Show::fact("the child read the parent's value", $hasInherited);
Show::fact("the child's write is seen", LightCache::get('rows') === Samples::rows(20, 1));
Show::fact('the key that it unset', LightCache::get('doomed'));
Show::fact("the grandchild's write", LightCache::get('grandchild'));
?>
--EXPECT--
the child read the parent's value: true
the child's write is seen: true
the key that it unset: null
the grandchild's write: "was here"
