--TEST--
apcu_entry computes once, and only callers of that key wait
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Entries;
use ZM\Cache\Test\Show;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

$children = [Entries::computer('slow', fn () => Entries::await('go') ? 'computer' : null), ...Entries::waiters('slow')];
Show::fact('another key', apcu_entry('unrelated', fn (string $key) => $key));
Show::fact('a SpinLock of that name', SpinLock::tryLock('slow'));
Show::fact('let go', apcu_store('go', true));
Show::fact('results', Entries::results($children));
?>
--EXPECT--
another key: "unrelated"
a SpinLock of that name: true
let go: true
results: ["computer","computer","computer","computer"]
