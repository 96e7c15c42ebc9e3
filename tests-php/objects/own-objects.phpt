--TEST--
Every read has objects of its own, cold and hot
--CGI--
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new SimpleCache();
$cache->set('k', (object) ['list' => [1], 'date' => new DateTime('2026-01-01 UTC')]);
foreach (Hot::coldAndHot($cache->get(...), 'k') as $read) {
    $read->list[] = 2;
    $read->date->modify('+1 day');
}
Show::fact('the list', $cache->get('k')->list);
Show::fact('the day', $cache->get('k')->date->format('j'));
Show::fact('two reads are one object', $cache->get('k') === $cache->get('k'));
?>
--EXPECT--
the list: [1]
the day: "1"
two reads are one object: false
