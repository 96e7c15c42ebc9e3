--TEST--
A get-then-set counter is exact under the lock
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

Fork::map(4, function (int $child): void {
    $count = fn () => LightCache::set('web_count', (LightCache::get('web_count') ?? 0) + 1);
    for ($i = 0; $i < 50_000; $i++) {
        if ($child % 2 === 0) {
            SpinLock::transaction('web_count', $count);
        } else {
            SpinLock::lock('web_count');
            $count();
            SpinLock::unlock('web_count');
        }
    }
});
Show::fact('count', LightCache::get('web_count'));
?>
--EXPECT--
count: 200000
