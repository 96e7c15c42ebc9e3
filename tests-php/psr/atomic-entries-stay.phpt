--TEST--
What add() and increment() have made outlasts ten tables of other writes, after touch() too
--INI--
zm_cache.memory=4M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\AtomicCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new AtomicCache();
$cache->add('lock', 'owner', 3600);
$cache->add('touched', 'owner', 3600);
$cache->touch('touched', 7200);
$cache->increment('count');
$cache->set('plain', 'value');
for ($index = 0; $index < 10_000; $index++) {
    $cache->set("page$index", str_repeat('x', $index % 100 === 0 ? 200_000 : 2000), 3600);
    $cache->get("page$index");
}
Show::fact('left', $cache->getMultiple(['lock', 'touched', 'count', 'plain']));
?>
--EXPECT--
left: {"lock":"owner","touched":"owner","count":1,"plain":null}
