--TEST--
zm-cache shows, reads, deletes, clears, saves and verifies
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$folder = TempDir::create();
$ini = [
    'zm_cache.shm_path' => "$folder/table",
    'zm_cache.memory' => '2M',
    'zm_cache.light_cache.persistence_path' => "$folder/cache.json",
];
Php::run(<<<'PHP'
    ZM\Store\LightCache::set('points', ['ann' => 1.0], -2);
    ZM\Store\LightCache::set('-nothing', null);
    ZM\Store\WorkerCache::set("esc\e[2J", 5);
    (new ZM\Cache\SimpleCache('app'))->setMultiple(['a' => 'text', 'b' => new ArrayObject()]);
    (new ZM\Cache\SimpleCache())->set('a', 1);
    PHP, $ini)->output();
$outcome = fn (string $line, array $ini) => Php::startFile(__DIR__ . '/../../bin/zm-cache', $ini, array_filter(explode(' ', $line)))->wait();
$run = function (string $line, ?array $other = null) use ($outcome, $ini): void {
    $result = $outcome($line, $other ?? $ini);
    echo "$ $line -> $result->status\n", strtr($result->stdout . $result->stderr, "\t", '|');
};
Show::values(json_decode($outcome('status --json', $ini)->output())->entries);
Show::values(preg_match('/^memory total +2.0 MiB$.*^app +2 /ms', $outcome('status', $ini)->output()));
Show::values(json_decode($outcome('keys --json --namespace app', $ini)->output())[1]->key);
Show::values(strtok($outcome('--help', ['zm_cache' => false])->output(), "\n"));
$lines = [
    'keys', 'get points --json', 'get -- -nothing', 'get a --namespace=app', 'get absent', 'save', 'verify',
    'delete points', 'delete points', 'clear', 'clear --namespace=app', 'clear --space=worker_cache', 'keys',
    '', 'frob', 'get', 'keys --space=moon', 'save --json', 'status --loud', 'serve --port=http',
];
array_map($run, $lines);
$run('status', []);
$run('status', ['zm_cache' => false]);
?>
--EXPECT--
6
1
"b"
"Usage: zm-cache COMMAND [OPTION...] [--] [KEY]"
$ keys -> 0
light_cache||-nothing
light_cache||points
worker_cache||esc\033[2J
pools||a
pools|app|a
pools|app|b
$ get points --json -> 0
{
    "ann": 1.0
}
$ get -- -nothing -> 0
NULL
$ get a --namespace=app -> 0
'text'
$ get absent -> 1
zm-cache: no such key: absent
$ save -> 0
Saved.
$ verify -> 0
The table is sound.
$ delete points -> 0
$ delete points -> 1
zm-cache: no such key: points
$ clear -> 2
zm-cache: clear needs --space or --namespace (see zm-cache --help)
$ clear --namespace=app -> 0
Deleted 2 entries.
$ clear --space=worker_cache -> 0
Deleted 1 entry.
$ keys -> 0
light_cache||-nothing
pools||a
$  -> 2
zm-cache: a command is missing (see zm-cache --help)
$ frob -> 2
zm-cache: unknown command frob (see zm-cache --help)
$ get -> 2
zm-cache: get takes one key (see zm-cache --help)
$ keys --space=moon -> 2
zm-cache: unknown space moon (see zm-cache --help)
$ save --json -> 2
zm-cache: save does not take --json (see zm-cache --help)
$ status --loud -> 2
zm-cache: unknown option --loud (see zm-cache --help)
$ serve --port=http -> 2
zm-cache: --port takes a number from 1 to 65535 (see zm-cache --help)
$ status -> 3
zm-cache: zm_cache.shm_path is not set, so no server's table can be reached
$ status -> 3
zm-cache: the zm_cache extension is not loaded
