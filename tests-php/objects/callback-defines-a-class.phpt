--TEST--
A pool asks unserialize_callback_func for a class that no autoloader has
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new SimpleCache();
(new Fork(function () use ($cache): void {
    eval('class Late { public $n = 1; } class Later { public $n = 2; }');
    $shared = 1;
    $cache->setMultiple(['packed' => new Late(), 'serialized' => [new Later(), &$shared, &$shared]]);
}))->result();
eval('function declareClass($name) { echo "asked for $name\n"; eval("class $name { public \$n; }"); }');
ini_set('unserialize_callback_func', 'declareClass');
Show::fact('packed', $cache->get('packed'));
Show::fact('serialized', $cache->get('serialized'));
?>
--EXPECT--
asked for Late
packed: {"n":1}
asked for Later
serialized: [{"n":2},1,1]
