--TEST--
avail_mem falls by what an entry takes, and rises again when it expires
--INI--
zm_cache.apcu=1
apc.enable_cli=1
apc.shm_size=4M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$before = apcu_sma_info(true)['avail_mem'];
apcu_store('lasting', str_repeat('x', 2000));
$taken = apcu_cache_info(true)['mem_size'];
Show::fact('falls exactly', $before - apcu_sma_info(true)['avail_mem'] === $taken);
apcu_store('brief', str_repeat('x', 3 << 20), 1);
Wait::until(fn () => !apcu_exists('brief'), 'the entry to expire');
Show::fact('comes back', $before - apcu_sma_info(true)['avail_mem'] === $taken);
?>
--EXPECT--
falls exactly: true
comes back: true
