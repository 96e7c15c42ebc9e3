--TEST--
The demo counts into one table from several workers
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

echo Php::startFile(__DIR__ . '/../../examples/demo.php')->wait()->output();
?>
--EXPECTF--
%a
Sent 2000 requests; the shared counter reads 2000.
%a
