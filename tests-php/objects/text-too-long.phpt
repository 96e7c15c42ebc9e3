--TEST--
A value with references whose text would exceed memory_limit is refused, before it takes that much
--INI--
error_log=/dev/null
memory_limit=16M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval('class Sleeps { function __sleep() { return []; } }');
$number = 1;
$value = [new Sleeps(), &$number, &$number, array_fill(0, 5000, array_fill(0, 2000, PHP_INT_MAX))];
$before = getrusage()['ru_maxrss'];

Show::fact('stored', (new SimpleCache())->set('key', $value));
Show::fact('took under 100 MB, of 280', getrusage()['ru_maxrss'] - $before < 100 << 10);
?>
--EXPECT--
stored: false
took under 100 MB, of 280: true
