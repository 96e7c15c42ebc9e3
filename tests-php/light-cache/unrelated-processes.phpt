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
    echo 'value in the other: ', json_encode(ZM\Store\LightCache::get('key')), "\n";
    echo 'its write: ', json_encode(ZM\Store\LightCache::set('key', 'theirs')), "\n";
    PHP)->output();
Show::fact('value in this process', LightCache::get('key'));
?>
--EXPECT--
value in the other: null
its write: true
value in this process: "ours"
