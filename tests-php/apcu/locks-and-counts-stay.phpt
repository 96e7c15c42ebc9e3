--TEST--
What add, inc and dec have made outlasts ten tables of other writes
--INI--
zm_cache.apcu=1
apc.enable_cli=1
apc.shm_size=4M
zm_cache.apcu_evict=any
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

apcu_add('lock', 'owner', 3600);
apcu_add('lasting lock', 'owner');
apcu_inc('up', ttl: 3600);
apcu_dec('down', ttl: 3600);
apcu_store('plain', 'value', 3600);
for ($index = 0; $index < 10_000; $index++) {
    apcu_store("page$index", str_repeat('x', $index % 100 === 0 ? 200_000 : 2000), 3600);
    apcu_fetch("page$index");
}
Show::fact('left', apcu_fetch(['lock', 'lasting lock', 'up', 'down', 'plain']));
?>
--EXPECT--
left: {"lock":"owner","lasting lock":"owner","up":1,"down":-1}
