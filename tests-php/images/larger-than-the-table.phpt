--TEST--
A value whose image would not fit the table is stored and read all the same
--CGI--
--INI--
zm_cache.memory=8M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new SimpleCache();
$rows = (object) ['rows' => array_map(fn (int $i) => ['id' => $i], range(1, 50_000))];
Show::fact('stored', $cache->set('k', $rows));
Show::fact('equal', array_map(fn ($read) => $read == $rows, Hot::coldAndHot($cache->get(...), 'k')));
?>
--EXPECT--
stored: true
equal: {"cold":true,"hot":true}
