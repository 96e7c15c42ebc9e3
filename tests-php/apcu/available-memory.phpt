--TEST--
avail_mem passes the check of Drupal in a table that evicts, and fails it in one full of entries in use
--INI--
zm_cache.apcu=1
apc.enable_cli=1
apc.shm_size=4M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$share = fn (): float => apcu_sma_info(true)['avail_mem'] / apcu_sma_info(true)['seg_size'];
for ($index = 0; $index < 10_000; $index++) {
    apcu_store("page $index", str_repeat('x', 2000), 3600);
    apcu_fetch('page ' . $index % 200);
}
Show::fact('evicting, a quarter is available', Status::counters()['evictions'] > 0, $share() > 0.25);
foreach (new APCUIterator(null, APC_ITER_KEY) as $key => $_) {
    apcu_fetch($key);
}
Show::fact('all in use, a tenth is available', $share() > 0.1);
?>
--EXPECT--
evicting, a quarter is available: true true
all in use, a tenth is available: false
