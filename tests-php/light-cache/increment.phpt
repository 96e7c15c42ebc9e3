--TEST--
increment() counts from 0, and applies $expire only then
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

Show::fact('absent key', LightCache::increment('n'));
Show::fact('by 10', LightCache::increment('n', 10));
Show::fact('by -12', LightCache::increment('n', -12));
Show::fact('by 0, with a lifetime', LightCache::increment('n', 0, 1000));
Show::fact('value', LightCache::get('n'));
Show::fact('seconds left', LightCache::getExpire('n'));
Show::fact('new key with a lifetime', LightCache::increment('window', 5, 1000));
Show::fact('has a deadline', LightCache::getExpire('window') > 0);
?>
--EXPECT--
absent key: 1
by 10: 11
by -12: -1
by 0, with a lifetime: -1
value: -1
seconds left: -1
new key with a lifetime: 5
has a deadline: true
