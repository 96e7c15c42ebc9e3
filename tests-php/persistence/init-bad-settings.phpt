--TEST--
init() throws for a bad setting, and names it
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

foreach ([['size' => -1], ['max_strlen' => 'big'], ['persistence_path' => "a\0"]] as $bad) {
    Show::attempt(array_key_first($bad), fn () => LightCache::init($bad));
}
?>
--EXPECT--
size: ZM\Cache\Exception\InvalidArgumentException: "size" must be a whole number that is not negative
max_strlen: ZM\Cache\Exception\InvalidArgumentException: "max_strlen" must be a whole number that is not negative
persistence_path: ZM\Cache\Exception\InvalidArgumentException: "persistence_path" must be a string without NUL
