--TEST--
When the callback of an entry throws, one waiter takes over
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Entries;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

// The process lives on after its exception, so only the release can free the waiters.
$thrower = new Fork(function () {
    try {
        apcu_entry('thrown', fn () => apcu_store('in thrown', true) && Entries::await('throw') && throw new LogicException('no'));
    } catch (LogicException) {
        return Entries::await('done');
    }
});
Entries::await('in thrown');
$children = Entries::waiters('thrown');
Show::fact('told to throw', apcu_store('throw', true));
Show::fact('results', Entries::results($children));
Show::fact('told to end', apcu_store('done', true));
Show::fact('the thrower lived on', $thrower->result());
?>
--EXPECT--
told to throw: true
results: ["waiter 1","waiter 1","waiter 1"]
told to end: true
the thrower lived on: true
