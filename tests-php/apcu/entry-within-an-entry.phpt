--TEST--
Without a circle, a callback waits like anyone else
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Entries;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

Entries::tellOfWaiting();
$inner = Entries::computer('inner', fn () => Entries::await('finish') ? 'computed once' : null);
$outer = Entries::computer('outer', fn () => apcu_entry('inner', fn () => 'computed twice'));
for ($signals = 0; $signals < 5; $signals++) {
    Wait::until(fn () => $outer->signal(SIGUSR1) ?? apcu_delete("waiting $outer->pid"), 'the outer callback');
}
Show::fact('let go', apcu_store('finish', true));
Show::fact('results', Entries::results([$inner, $outer]));
?>
--EXPECT--
let go: true
results: ["computed once","computed once"]
