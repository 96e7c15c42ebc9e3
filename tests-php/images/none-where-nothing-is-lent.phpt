--TEST--
A process whose request never ends makes no image
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('rows', Samples::rows(50));
Show::fact('the value', Hot::read(LightCache::get(...), 'rows') === Samples::rows(50));
Show::fact('images', Status::get()['memory_images']);
?>
--EXPECT--
the value: true
images: 0
