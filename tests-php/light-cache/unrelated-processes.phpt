--TEST--
Without shm_path, a process that is not a fork has a table of its own
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('key', 'ours');
echo Php::run(<<<'PHP'
    var_dump(ZM\Store\LightCache::get('key'), ZM\Store\LightCache::set('key', 'theirs'));
    PHP)->output();
Show::values(LightCache::get('key'));
?>
--EXPECT--
NULL
bool(true)
"ours"
