--TEST--
Entries with a lifetime are evicted singly, and those without stay
--INI--
zm_cache.apcu=1
apc.enable_cli=1
apc.shm_size=4M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

apcu_store('quiet', 'kept');
$refused = 0;
for ($index = 0; $index < 10_000; $index++) {
    $refused += !apcu_store("page $index", str_repeat('x', 2000), 3600);
}
Show::fact('refused', $refused);
Show::fact('quiet', apcu_fetch('quiet'));
Show::fact('expunges', apcu_cache_info(true)['expunges']);
Show::fact('still full', apcu_cache_info(true)['num_entries'] > 1500);
?>
--EXPECT--
refused: 0
quiet: "kept"
expunges: 0
still full: true
