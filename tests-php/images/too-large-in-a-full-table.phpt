--TEST--
A value that is too large to copy is lent also when the table has no room for its image
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind("it measures PHP's own allocator");
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '16M'];
Php::run(<<<'PHP'
    use ZM\Store\WorkerCache;
    WorkerCache::set('rows', array_map(fn ($id) => ['id' => $id, 'sec' => 2.5], range(0, 29_999)));
    for ($i = 0; WorkerCache::set($i, str_repeat('x', 100_000)); $i++);
    PHP, $ini)->output();
$fpm = new Fpm(['memory_limit' => '8M'] + $ini, workers: 1);
$page = $fpm->page(<<<'PHP'
    $before = memory_get_usage();
    $rows = ZM\Store\WorkerCache::get('rows');
    $isLent = memory_get_usage() - $before < 10_000;
    echo json_encode(['lent' => $isLent, 'last' => $rows[29_999], 'image' => ZM\Cache\Status::get()['memory_images'] > 0]);
    PHP);
echo 'first request: ', $fpm->get($page), "\n";
echo 'second request: ', $fpm->get($page), "\n";
?>
--EXPECT--
first request: {"lent":true,"last":{"id":29999,"sec":2.5},"image":false}
second request: {"lent":true,"last":{"id":29999,"sec":2.5},"image":false}
