--TEST--
Storing many stops at a value that cannot be serialized
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Show::attempt('storing', fn () => apcu_store(['first' => 1, 'second' => fn () => 1, 'third' => 3]));
Show::fact('what was stored', apcu_exists(['first', 'second', 'third']));
?>
--EXPECT--
storing: Exception: Serialization of 'Closure' is not allowed
what was stored: {"first":true}
