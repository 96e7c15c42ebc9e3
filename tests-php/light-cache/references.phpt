--TEST--
References inside a value are stored as what they point to
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$number = 1;
$inner = ['text'];
$value = ['a' => &$number, 'b' => &$number, 'c' => &$inner, 'd' => &$inner];
LightCache::set('key', $value);
$number = 2;
$inner[] = 'later';

$read = LightCache::get('key');
Show::values($read);
$read['a'] = 3;
$read['c'][0] = 'changed';
Show::values($read);
?>
--EXPECT--
{"a":1,"b":1,"c":["text"],"d":["text"]}
{"a":3,"b":1,"c":["changed"],"d":["text"]}
