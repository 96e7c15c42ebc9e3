--TEST--
A Fiber can suspend or be destroyed inside a call, and exit is not swallowed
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
        $this->name === 'quitter' ? exit("exit\n") : Fiber::suspend();
    }
}

$cache = new SimpleCache();
$fibers = [];
foreach (['a', 'b', 'abandoned'] as $name) {
    $cache->set($name, [new Sleeper($name)]);
    ($fibers[$name] = new Fiber(fn () => print($cache->get($name)[0]->name . "\n")))->start();
}
$fibers['a']->resume();
unset($fibers['abandoned']);
$fibers['b']->resume();
Show::values($cache->set('plain', [$object = new stdClass(), $object]), $cache->get('plain'));
$cache->set('quitter', new Sleeper('quitter'));
$cache->get('quitter');
echo "not reached\n";
?>
--EXPECT--
a
b
true [{},{}]
exit
