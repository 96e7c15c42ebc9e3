--TEST--
A busy key never outlives the quiet one that belongs to it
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

$orphans = 0;
for ($request = 0; $request < 10_000; $request++) {
    $id = $request % 100;
    if (apcu_fetch("page $id") === false) {
        apcu_store("page $id", 'text');
        apcu_store("tag $id", ["page $id"]);
    }
    apcu_store("other $request", str_repeat('x', 2000));
    $orphans += apcu_key_info("page $id") !== null && apcu_key_info("tag $id") === null;
}
Show::fact('pages without their tag', $orphans);
Show::fact('was emptied', apcu_cache_info(true)['expunges'] > 0);
Show::fact('faults', Status::verify());
?>
--EXPECT--
pages without their tag: 0
was emptied: true
faults: []
