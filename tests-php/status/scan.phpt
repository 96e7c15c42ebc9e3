--TEST--
scan() pages through keys, by text and by namespace
--INI--
zm_cache.memory=16M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$keys = array_map(fn (int $i) => "User.$i", range(1000, 5999));
(new SimpleCache('users'))->setMultiple(array_fill_keys($keys, 1));
(new SimpleCache('pages'))->set('home', str_repeat('x', 3000));
LightCache::set('points', [1]);

$all = function (int $limit, string $contains = '', ?string $namespace = null): array {
    for ($found = [], $pages = 0, $cursor = 0; $cursor !== null; $pages++) {
        ['entries' => $entries, 'cursor' => $cursor] = Status::scan('pools', $cursor, $limit, $contains, $namespace);
        $found = [...$found, ...array_column($entries, 'key')];
    }
    sort($found);
    return [$found, $pages];
};
Show::fact('all keys', $all(100)[0] === [...$keys, 'home']);
Show::fact('in many pages', $all(100)[1] > 45);
Show::fact('a search', $all(1, 'user.599')[0] === array_slice($keys, -10));
Show::fact('one namespace', $all(10, namespace: 'pages')[0]);
Show::fact('the unnamed one', $all(10, namespace: '')[0]);
Show::fact('past the end', Status::scan('pools', PHP_INT_MAX));
?>
--EXPECT--
all keys: true
in many pages: true
a search: true
one namespace: ["home"]
the unnamed one: []
past the end: {"entries":[],"cursor":null}
