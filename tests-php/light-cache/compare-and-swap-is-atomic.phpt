--TEST--
A compareAndSwap() loop loses no update
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('state', ['count' => 0]);
Fork::map(4, function (): void {
    for ($done = 0; $done < 10_000;) {
        $state = LightCache::get('state');
        $done += (int) LightCache::compareAndSwap('state', $state, ['count' => $state['count'] + 1]);
    }
});
Show::fact('state', LightCache::get('state'));
?>
--EXPECT--
state: {"count":40000}
