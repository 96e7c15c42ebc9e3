--TEST--
The psr extension's interfaces are used, whichever of the two is loaded first
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessModule('PSR_SO');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\PsrGeneration;

require __DIR__ . '/../support/autoload.php';

$owner = 'echo (new ReflectionClass(Psr\Cache\CacheItemInterface::class))->getExtensionName(), "\n";';
foreach ([[getenv('PSR_SO'), Php::extension()], [Php::extension(), getenv('PSR_SO')]] as $order) {
    echo Php::run($owner, ['extension' => $order])->output();
    echo Php::startFile((new PsrGeneration(1))->mainScript, ['extension' => $order])->wait()->output(), "\n";
}
?>
--EXPECT--
psr
ok ok ok ok six sixteen
psr
ok ok ok ok six sixteen
