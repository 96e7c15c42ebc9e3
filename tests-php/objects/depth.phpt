--TEST--
Objects nest as deep as for unserialize()
--CGI--
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new SimpleCache();
$chain = fn (int $length) => array_reduce(range(1, $length), fn ($next) => (object) ['next' => $next]);
foreach ([100, 512, 513, 1000] as $length) {
    $isStored = $cache->set("c$length", $chain($length));
    $isSame = fn ($read) => serialize($read) === serialize($chain($length));
    Show::fact("$length levels", $isStored, array_map($isSame, Hot::coldAndHot($cache->get(...), "c$length")));
}
ini_set('unserialize_max_depth', '99');
$cache->set('c100', $chain(100));
Show::fact('past unserialize_max_depth', @Hot::coldAndHot($cache->get(...), 'c100', 'miss'));
?>
--EXPECT--
100 levels: true {"cold":true,"hot":true}
512 levels: true {"cold":true,"hot":true}
513 levels: true {"cold":true,"hot":true}
1000 levels: true {"cold":true,"hot":true}
past unserialize_max_depth: {"cold":"miss","hot":"miss"}
