--TEST--
A Fiber can suspend or be destroyed inside a call
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

final class Sleeper
{
    public function __construct(public string $name)
    {
    }

    public function __wakeup(): void
    {
        Fiber::suspend();
    }
}

$cache = new SimpleCache();
$fibers = [];
foreach (['a', 'b', 'abandoned'] as $name) {
    $cache->set($name, [new Sleeper($name)]);
    ($fibers[$name] = new Fiber(fn () => Show::fact('resumed', $cache->get($name)[0]->name)))->start();
}
$fibers['a']->resume();
unset($fibers['abandoned']);
$fibers['b']->resume();
Show::fact('a later set', $cache->set('plain', [$object = new stdClass(), $object]));
Show::fact('its value', $cache->get('plain'));
?>
--EXPECT--
resumed: "a"
resumed: "b"
a later set: true
its value: [{},{}]
