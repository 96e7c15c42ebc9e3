--TEST--
GroupCache stores any value under any key, and tells absent from false and null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\GroupCache;

require __DIR__ . '/../support/autoload.php';

$cache = new GroupCache('app');
$show = fn (string $label, mixed ...$values) => print("$label: " . json_encode($values) . "\n");
$show('absent', $cache->get('g', 'k'), $cache->get('g', 'k', 'default'), $cache->replace('g', 'k', 1), $cache->delete('g', 'k'));
$show('add twice', $cache->add('g', 'k', null), $cache->add('g', 'k', 2), $cache->get('g', 'k', 'default'));
$show('replace', $cache->replace('g', 'k', false), $cache->get('g', 'k'));
$show('update', $cache->update('g', 'k', fn ($old) => [$old]), $cache->get('g', 'k'), $cache->update('g', 'none', fn () => 1));
$cache->set('g', '5', 'five');
$cache->set('g', '', 'empty');
$show('batch', $cache->getMultiple('g', [5, 'none', '']));
$cache->set('a:b', 'c', 1);
$show('groups do not run into keys', $cache->get('a', 'b:c'), (new GroupCache('other'))->get('a:b', 'c'));
$show('delete twice', $cache->delete('g', 'k'), $cache->delete('g', 'k'));
$show('expired at once', $cache->set('g', '5', 'new', 0), $cache->get('g', '5'));
?>
--EXPECT--
absent: [null,"default",false,false]
add twice: [true,false,null]
replace: [true,false]
update: [true,[false],false]
batch: [{"5":"five","":"empty"}]
groups do not run into keys: [null,null]
delete twice: [true,false]
expired at once: [true,null]
