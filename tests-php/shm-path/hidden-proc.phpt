--TEST--
Processes share a table whatever /proc shows them
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessAllowed('unshare --mount mount -t proc -o subset=pid proc /proc');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Cache\Test\Visitor;

require __DIR__ . '/../support/autoload.php';

$views = ['all' => [], 'no sys' => Visitor::WITHOUT_PROC_SYS, 'none' => Visitor::WITHOUT_PROC];
foreach ($views as $name => $view) {
    $visitor = new Visitor();
    $holder = $visitor->hold($view);
    Show::fact("$name, in use", array_map($visitor->read(...), $views));
    $holder->stop();
    Show::fact("$name, afterwards", array_map($visitor->read(...), $views));
}
?>
--EXPECT--
all, in use: {"all":"shared","no sys":"shared","none":"shared"}
all, afterwards: {"all":"shared","no sys":"shared","none":"shared"}
no sys, in use: {"all":"shared","no sys":"shared","none":"shared"}
no sys, afterwards: {"all":"shared","no sys":"shared","none":"shared"}
none, in use: {"all":"shared","no sys":"shared","none":"shared"}
none, afterwards: {"all":"shared","no sys":"shared","none":"shared"}
