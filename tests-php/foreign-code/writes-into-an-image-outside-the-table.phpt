--TEST--
A write into a value that is lent from the request's own pages reaches no later request
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind("it measures PHP's own allocator");
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\ForeignCode;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '16M'];
Php::run(<<<'PHP'
    use ZM\Store\WorkerCache;
    WorkerCache::set('rows', array_map(fn ($id) => ['id' => $id, 'sec' => 2.5], range(0, 29_999)));
    for ($i = 0; WorkerCache::set($i, str_repeat('x', 100_000)); $i++);
    PHP, $ini)->output();
$fpm = new Fpm(['memory_limit' => '8M'] + $ini + ForeignCode::SETTINGS, workers: 1);
$page = $fpm->page('require "' . __DIR__ . '/../support/autoload.php";' . <<<'PHP'
    $rows = ZM\Store\WorkerCache::get('rows');
    $before = $rows[7]['sec'];
    ZM\Cache\Test\ForeignCode::convertToString($rows[7], 'sec');
    // A copy must take a reference of its own to what was put there.
    $copy = $rows[7];
    $copy['more'] = 1;
    unset($copy);
    $reusing = array_map(fn ($i) => str_repeat('x', $i % 7 + 1), range(0, 99));
    echo json_encode(['before' => $before, 'after' => $rows[7]['sec'], 'neighbour' => $rows[8]['sec']]);
    PHP);
echo 'first request: ', $fpm->get($page), "\n";
echo 'second request: ', $fpm->get($page), "\n";
Show::fact('crashes', $fpm->crashes());
?>
--EXPECT--
first request: {"before":2.5,"after":"2.5","neighbour":2.5}
second request: {"before":2.5,"after":"2.5","neighbour":2.5}
crashes: []
