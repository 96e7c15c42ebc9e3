--TEST--
With apcu_evict=any, a full table evicts a few entries, keeps the counters in use, and refuses only what cannot fit
--INI--
zm_cache.apcu=1
apc.enable_cli=1
apc.shm_size=4M
zm_cache.apcu_evict=any
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$refused = 0;
$fewest = PHP_INT_MAX;
apcu_store('swapped', 0);
for ($index = 0; $index < 20_000; $index++) {
    $refused += !apcu_store("page $index", str_repeat('x', 1000));
    $index % 20 === 0 && apcu_inc('counted') && apcu_cas('swapped', $index, $index + 20);
    $index > 5000 && $index % 100 === 0 && $fewest = min($fewest, apcu_cache_info(true)['num_entries']);
}
Show::values($refused, $fewest > 2500, apcu_cache_info(true)['expunges'], apcu_fetch(['counted', 'swapped']));
$huge = str_repeat('x', 5 << 20);
Show::values(apcu_store('counted', $huge), apcu_fetch('counted'), apcu_entry('huge', fn () => $huge) === $huge, apcu_exists('huge'));
Show::values(apcu_store('large', substr($huge, 0, 5 << 19)), strlen(apcu_fetch('large')), Status::verify());
?>
--EXPECT--
0 true 0 {"counted":1000,"swapped":20000}
false 1000 true false
true 2621440 []
