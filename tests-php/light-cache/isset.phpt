--TEST--
isset() is get() !== null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

foreach ([null, false, 0, '', []] as $value) {
    LightCache::set('key', $value);
    Show::fact(json_encode($value), LightCache::isset('key'));
}
Show::fact('absent', LightCache::isset('absent'));
?>
--EXPECT--
null: false
false: true
0: true
"": true
[]: true
absent: false
