--TEST--
Another PID namespace is refused although /proc is hidden, from either side
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessMounts();
ZM\Cache\Test\Skip::unlessAllowed('unshare --pid --fork true');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Cache\Test\Visitor;

require __DIR__ . '/../support/autoload.php';

$container = ['unshare', '--pid', '--fork', '--kill-child', ...Visitor::WITHOUT_PROC];
$visitor = new Visitor();
$holder = $visitor->hold();
Show::fact('from inside', strtok($visitor->read($container), ';'));
$visitor = new Visitor();
$inner = $visitor->hold($container);
Show::fact('from outside', strtok($visitor->read(), ';'));
?>
--EXPECT--
from inside: "processes of another PID namespace are using it"
from outside: "processes of another PID namespace are using it"
