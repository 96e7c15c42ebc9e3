--TEST--
Children that are forked before the first use share one table with their parent
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Fork::map(4, fn () => LightCache::increment('count'));
Show::fact('count', LightCache::get('count'));
?>
--EXPECT--
count: 4
