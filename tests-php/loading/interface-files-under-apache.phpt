--TEST--
The PSR interfaces' files are harmless under Apache, which unloads the extension and loads it again
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessApache();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apache;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\PsrGeneration;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$app = new PsrGeneration(3);
$apache = new Apache(Php::opcache());
$files = var_export($app->interfaceFiles, true);
$url = $apache->page("foreach ($files as \$file) { require \$file; } require '$app->mainScript';");
Show::fact('before the restart', file_get_contents($url));
$apache->restartGracefully();
Show::fact('after it', file_get_contents($url));
Show::fact("Apache's status", $apache->stop());
Show::fact('a worker crashed', str_contains($apache->log(), 'exit signal'));
?>
--EXPECT--
before the restart: "ok ok ok ok six sixteen"
after it: "ok ok ok ok six sixteen"
Apache's status: 0
a worker crashed: false
