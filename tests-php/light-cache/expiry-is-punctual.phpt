--TEST--
An entry is there until time() reaches getExpireTS(), and is gone a second after the write
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

// The entry rightly expires if the second ends in between, so try until it does not.
do {
    $second = time();
    LightCache::set('key', 'value', 1);
    [$written, $value, $deadline] = [microtime(true), LightCache::get('key'), LightCache::getExpireTS('key')];
} while (time() !== $second);
Show::fact('value', $value);
Show::fact('deadline is the next second', $deadline === $second + 1);
do {
    $asked = microtime(true);
    $found = LightCache::get('key') !== null;
    $late = $found && $asked > $written + 1.02;
} while ($found && !$late);
Show::fact('found late', $late);
Show::fact('lasted until its deadline', microtime(true) >= $deadline);
?>
--EXPECT--
value: "value"
deadline is the next second: true
found late: false
lasted until its deadline: true
