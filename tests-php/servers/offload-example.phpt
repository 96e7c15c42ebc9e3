--TEST--
The Offload example runs
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

echo Php::startFile(__DIR__ . '/../../examples/offload.php')->wait()->output();
?>
--EXPECT--
Cold: eight workers ask at once, and one of them computes.
  answers: {"rate 1":8}
Stale: the answer is immediate, and the refresh waits for drain().
  before: rate 1
  after: rate 2
The source is down: the last good value stays.
  drain() reports: connection refused
  answer: rate 2
