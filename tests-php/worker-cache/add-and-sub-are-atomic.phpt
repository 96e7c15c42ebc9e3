--TEST--
Concurrent add() and sub() lose nothing
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

Fork::map(4, function (): void {
    for ($i = 0; $i < 25_000; $i++) {
        WorkerCache::add('n', 3);
        WorkerCache::sub('n', 1);
    }
});
Show::fact('total', WorkerCache::get('n'));
?>
--EXPECT--
total: 200000
