--TEST--
add() stores only when the key is absent
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::fact('add to an absent key', LightCache::add('key', 'first', 1000));
Show::fact('add to a present key', LightCache::add('key', 'second'));
Show::fact('value', LightCache::get('key'));
Show::fact('has a deadline', LightCache::getExpire('key') > 0);
?>
--EXPECT--
add to an absent key: true
add to a present key: false
value: "first"
has a deadline: true
