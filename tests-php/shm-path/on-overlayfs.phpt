--TEST--
On a container's root file system a table in use is joined, and one that came with the image is not trusted
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessMounts();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

[$image, $scratch] = [TempDir::create(), TempDir::create()];
$ini = ['zm_cache.shm_path' => "$image/table", 'zm_cache.memory' => '16M'];
Php::run('ZM\Store\WorkerCache::set("built", true);', $ini)->output();
$newcomer = [PHP_BINARY, ...Php::options(['zm_cache.memory' => '4M'] + $ini), '-r', 'ZM\Store\WorkerCache::add("n", 1);'];
$code = 'use ZM\Store\WorkerCache;
    WorkerCache::set("n", 1);
    exec($argv[1] . " 2>&1", $output);
    for ($i = 0; $i < 9000; $i++) { WorkerCache::set($i, str_repeat("x", 999)); }
    echo json_encode([WorkerCache::get("built"), WorkerCache::get("n"), str_contains(implode($output), "keeps that size")]);';
$mount = "cd $scratch; mount -t tmpfs none .; cd $scratch; mkdir upper work
    mount -t overlay none -o lowerdir=$image,upperdir=upper,workdir=work $image; exec \"\$@\"";
$php = [PHP_BINARY, ...Php::options($ini), '-r', $code, implode(' ', array_map(escapeshellarg(...), $newcomer))];
echo (new Process(['unshare', '--mount', 'sh', '-ec', $mount, 'sh', ...$php]))->wait()->output();
?>
--EXPECT--
[null,2,true]
