--TEST--
With the keys "5" and 5 side by side, the value that loses is woken and destroyed, as by unserialize()
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval('class Loud { function __wakeup() { echo "wake "; } function __destruct() { echo "end "; } }');
// PHP 8.5 deprecates this, the only way to such a key.
$array = (@new ArrayObject((object) ['5' => new Loud()]))->getArrayCopy();
$array[5] = 'int';
$cache = new SimpleCache();
$cache->set('key', $array);
Show::attempt('unserialize()', fn () => unserialize(serialize($array)));
Show::attempt('a pool', fn () => $cache->get('key'));
echo 'the original: ';
?>
--EXPECT--
unserialize(): wake end {"5":"int"}
a pool: wake end {"5":"int"}
the original: end
