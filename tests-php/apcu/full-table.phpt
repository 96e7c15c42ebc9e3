--TEST--
With apcu_evict=any, a full table evicts a few entries, keeps the counters in use, and refuses only what cannot fit
--INI--
error_log=/dev/null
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
Show::fact('refused', $refused);
Show::fact('it stayed nearly full', $fewest > 2500);
Show::fact('expunges', apcu_cache_info(true)['expunges']);
Show::fact('counters', apcu_fetch(['counted', 'swapped']));
$huge = str_repeat('x', 5 << 20);
Show::fact('storing what cannot fit', apcu_store('counted', $huge));
Show::fact('the old value', apcu_fetch('counted'));
Show::fact('apcu_entry gives it', apcu_entry('huge', fn () => $huge) === $huge);
Show::fact('and stores it', apcu_exists('huge'));
Show::fact('storing most of the table', apcu_store('large', substr($huge, 0, 5 << 19)));
Show::fact('its length', strlen(apcu_fetch('large')));
Show::fact('faults in the table', Status::verify());
?>
--EXPECT--
refused: 0
it stayed nearly full: true
expunges: 0
counters: {"counted":1000,"swapped":20000}
storing what cannot fit: false
the old value: 1000
apcu_entry gives it: true
and stores it: false
storing most of the table: true
its length: 2621440
faults in the table: []
