--TEST--
add, inc, dec and cas are atomic between processes
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

apcu_store('swapped', 0);
$wins = Fork::map(4, function (): int {
    for ($wins = $round = 0; $round < 2000; $round++) {
        $wins += apcu_add("lock $round", getmypid(), 1000);
        apcu_inc('sum', 3);
        apcu_dec('sum');
        do {
            $old = apcu_fetch('swapped');
        } while (!apcu_cas('swapped', $old, $old + 1));
    }
    return $wins;
});
Show::values(array_sum($wins), apcu_fetch(['sum', 'swapped']));
?>
--EXPECT--
2000 {"sum":16000,"swapped":8000}
