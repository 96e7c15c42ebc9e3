--TEST--
When the computer of an entry is killed, one waiter takes over
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Entries;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

[$victim, $children] = [Entries::computer('killed', fn () => sleep(60)), Entries::waiters('killed')];
Show::fact("the computer's status", $victim->kill());
Show::fact('results', Entries::results($children));
?>
--EXPECT--
the computer's status: 137
results: ["waiter 1","waiter 1","waiter 1"]
