--TEST--
A resource becomes 0, and no hook runs twice for it
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Hooked;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Show::fact('stored', apcu_store('resource', [new Hooked(), STDIN]));
Show::fact('the resource', apcu_fetch('resource')[1]);
Show::fact('calls of __sleep', apcu_fetch('calls of __sleep'));
?>
--EXPECT--
stored: true
the resource: 0
calls of __sleep: 1
