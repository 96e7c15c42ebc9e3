--TEST--
A recursive array throws, and is left as it was
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$value = ['first' => 1];
$value['self'] = &$value;
LightCache::set('key', 'old');
Show::outcome(fn () => LightCache::set('key', $value));
Show::values(LightCache::get('key'));

unset($value['self']);
Show::values(LightCache::set('key', $value), $value);
?>
--EXPECTF--
ZM\Cache\Exception\InvalidArgumentException: %s
"old"
true {"first":1}
