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
Show::fact('set', WorkerCache::set('n', 1, true));
Show::fact('seen by a child', $seen());
Show::fact('add', WorkerCache::add('n', 5, true));
Show::fact('seen by a child', $seen());
Show::fact('sub', WorkerCache::sub(async: true, value: 2, key: 'n'));
Show::fact('seen by a child', $seen());
Show::fact('unset', WorkerCache::unset('n', async: true));
Show::fact('seen by a child', $seen());
?>
--EXPECT--
set: true
seen by a child: 1
add: true
seen by a child: 6
sub: true
seen by a child: 4
unset: true
seen by a child: null
