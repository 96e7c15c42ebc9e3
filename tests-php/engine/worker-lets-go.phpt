--TEST--
A long-lived process remembers many small arrays, and lets go of one whose key is gone
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\Skip::underValgrind("it measures PHP's own allocator");
?>
--INI--
memory_limit=128M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new SimpleCache();
$isRemembered = function (string $key) use ($cache): bool {
    $before = memory_get_usage();
    $value = $cache->get($key);
    return memory_get_usage() === $before;
};
$keys = array_map(fn (int $id) => "small$id", range(1, 5000));
foreach ($keys as $id => $key) {
    $cache->set($key, ['id' => $id, 'name' => $key, 'ok' => true]);
}
Show::fact('at the first read', count(array_filter($keys, $isRemembered)));
Hot::read(fn () => array_map($cache->get(...), $keys));
Show::fact('most of 5,000, later', count(array_filter($keys, $isRemembered)) > 4000);

$elsewhere = fn () => (new Fork(fn () => $cache->delete('large')))->result();
$ways = [
    'kept' => fn () => null,
    'deleted' => fn () => $cache->delete('large'),
    'deleted elsewhere, and read' => fn () => [$elsewhere(), $cache->get('large')],
    'deleted elsewhere, and others read' => fn () => [$elsewhere(), array_map($cache->get(...), array_fill(0, 1024, 'none'))],
    'cleared' => fn () => $cache->clear(),
];
foreach ($ways as $way => $remove) {
    $cache->set('large', array_map(fn (int $id) => ['id' => $id], range(1, 50_000)));
    Hot::read($cache->get(...), 'large');
    $before = memory_get_usage();
    $remove();
    Show::fact("$way, and freed", $before - memory_get_usage() > 2_000_000);
}
?>
--EXPECT--
at the first read: 0
most of 5,000, later: true
kept, and freed: false
deleted, and freed: true
deleted elsewhere, and read, and freed: true
deleted elsewhere, and others read, and freed: true
cleared, and freed: true
