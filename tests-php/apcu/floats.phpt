--TEST--
Floats keep every digit, whatever serialize_precision says
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

ini_set('serialize_precision', '3');
apcu_store('floats', [M_PI, (object) [M_PI], new ArrayObject([M_PI])]);
[$plain, $object, $serialized] = apcu_fetch('floats');
Show::fact('every digit in an array, an object and an ArrayObject', $plain === M_PI, $object->{0} === M_PI, $serialized[0] === M_PI);
?>
--EXPECT--
every digit in an array, an object and an ArrayObject: true true true
