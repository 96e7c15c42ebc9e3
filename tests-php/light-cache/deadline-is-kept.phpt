--TEST--
update(), increment() and compareAndSwap() keep the deadline
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('key', 1, 1000);
$deadline = LightCache::getExpireTS('key');
Show::fact('update', LightCache::update('key', 2));
Show::fact('deadline kept by update', LightCache::getExpireTS('key') === $deadline);
Show::fact('increment', LightCache::increment('key', 1, 5000));
Show::fact('deadline kept by increment', LightCache::getExpireTS('key') === $deadline);
Show::fact('compareAndSwap', LightCache::compareAndSwap('key', 3, ['array']));
Show::fact('deadline kept by compareAndSwap', LightCache::getExpireTS('key') === $deadline);
?>
--EXPECT--
update: true
deadline kept by update: true
increment: 3
deadline kept by increment: true
compareAndSwap: true
deadline kept by compareAndSwap: true
