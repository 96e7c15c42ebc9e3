--TEST--
update() replaces a value and never creates one
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::fact('update of an absent key', LightCache::update('key', 1));
Show::fact('its value', LightCache::get('key'));
LightCache::set('key', 1);
Show::fact('update of a present key', LightCache::update('key', ['two']));
Show::fact('its value', LightCache::get('key'));
Show::fact('seconds left', LightCache::getExpire('key'));
?>
--EXPECT--
update of an absent key: false
its value: null
update of a present key: true
its value: ["two"]
seconds left: -1
