--TEST--
apcu_entry does not wait for its own process's Fiber, nor a child for its parent
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$fiber = new Fiber(fn () => apcu_entry('fiber', fn () => Fiber::suspend()));
$fiber->start();
Show::fact('beside a Fiber that computes it', apcu_entry('fiber', fn () => 'not kept waiting'));
unset($fiber);
Show::fact('in a child of the computer', apcu_entry('forked', fn () => (new Fork(fn () => apcu_entry('forked', fn () => 'child')))->result()));
?>
--EXPECT--
beside a Fiber that computes it: "not kept waiting"
in a child of the computer: "child"
