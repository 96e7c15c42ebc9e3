--TEST--
The work for the names that __sleep gives is not quadratic
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind('it has a time limit');
?>
--INI--
memory_limit=512M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval('#[AllowDynamicProperties] class Bag { function __sleep() { return array_keys(get_object_vars($this)); } }');
$bag = new Bag();
for ($i = 0; $i < 320_000; $i++) {
    $bag->{"field$i"} = $i;
}
// It counts the processor's time. Comparing each name with every other would take minutes.
set_time_limit(30);
$cache = new SimpleCache();
Show::fact('stored', $cache->set('bag', $bag));
Show::fact('read back', (array) $cache->get('bag') === (array) $bag);
?>
--EXPECT--
stored: true
read back: true
