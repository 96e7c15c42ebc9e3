--TEST--
A value whose parts are shared is stored if it can be read within memory_limit, and refused if not
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\Skip::underValgrind("it needs memory_limit");
?>
--INI--
memory_limit=32M
zm_cache.memory=64M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new SimpleCache();
$size = fn (string $key): int => array_column(Status::keys('pools'), 'memory', 'key')[$key];

$config = array_fill(0, 200, str_repeat('x', 100));
$rows = [];
for ($id = 0; $id < 10_000; $id++) {
    $rows[] = ['id' => $id, 'config' => &$config];
}
$graph = array_map(fn (int $id) => ['id' => $id], range(0, 99));
foreach (range(0, 99) as $id) {
    $graph[$id]['next'] = &$graph[($id + 1) % 100];
    $graph[$id]['jump'] = &$graph[$id * 7 % 100];
}
foreach (['rows' => $rows, 'graph' => $graph] as $key => $value) {
    $isStored = $cache->set($key, $value);
    $text = serialize($value);
    $isSame = serialize($cache->get($key)) === serialize(unserialize($text));
    Show::fact("$key: stored, the same, no larger than serialize()", $isStored, $isSame, $size($key) < strlen($text) + 100);
}
unset($rows, $graph, $value);

$row = [new stdClass(), ...range(1, 1000)];
Show::fact('100 times an array with an object', $cache->set('k', array_fill(0, 100, $row)), count($cache->get('k')));
Show::fact('3,000 times', @$cache->set('k', array_fill(0, 3000, $row)), count($cache->get('k')));
Show::fact('1,900 times', @$cache->set('k', array_fill(0, 1900, $row)));
Show::fact('a list with a hole', @$cache->set('k', array_fill(1, 600_000, 7)));
for ($doubled = [new stdClass()], $level = 0; $level < 40; $level++) {
    $doubled = [$doubled, $doubled];
}
Show::fact('doubled 40 times', @$cache->set('k', $doubled));
$alias = 1;
$row = ['id' => 1];
Show::fact('as text', @$cache->set('k', [&$alias, &$alias, array_fill(0, 100_000, $row)]), count($cache->get('k')));
?>
--EXPECTF--
rows: stored, the same, no larger than serialize(): true true true
graph: stored, the same, no larger than serialize(): true true true
100 times an array with an object: true 100
%A3,000 times: false 100
1,900 times: false
a list with a hole: false
doubled 40 times: false
as text: false 100
