--TEST--
With $async the write is still complete on return, and visible to other processes
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

$seen = fn (): mixed => (new Fork(fn () => WorkerCache::get('n')))->result();
Show::values(WorkerCache::set('n', 1, true), $seen());
Show::values(WorkerCache::add('n', 5, true), $seen());
Show::values(WorkerCache::sub(async: true, value: 2, key: 'n'), $seen());
Show::values(WorkerCache::unset('n', async: true), $seen());
?>
--EXPECT--
true 1
true 6
true 4
true null
