--TEST--
Pages are touched only when used
--INI--
zm_cache.memory=1G
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\ProcessTable;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('key', 'value');
Show::values(LightCache::get('key'), ProcessTable::memory(getmypid(), 'RssShmem') < 8 << 20);
?>
--EXPECT--
"value" true
