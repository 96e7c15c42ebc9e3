--TEST--
unset() gives true whether or not the key is there
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

Show::fact('set', WorkerCache::set('key', ['value']));
Show::fact('value', WorkerCache::get('key'));
Show::fact('unset', WorkerCache::unset('key'));
Show::fact('value', WorkerCache::get('key'));
Show::fact('unset again', WorkerCache::unset('key'));
?>
--EXPECT--
set: true
value: ["value"]
unset: true
value: null
unset again: true
