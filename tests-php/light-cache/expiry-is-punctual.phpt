--TEST--
An entry is there until time() reaches getExpireTS(), and is gone a second after the write
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('key', 'value', 1);
$written = microtime(true);
$deadline = LightCache::getExpireTS('key') ?? time();
do {
    $asked = microtime(true);
    $found = LightCache::get('key') !== null;
    $late = $found && $asked > $written + 1.02;
} while ($found && !$late);
Show::values($late, microtime(true) >= $deadline);
?>
--EXPECT--
false true
