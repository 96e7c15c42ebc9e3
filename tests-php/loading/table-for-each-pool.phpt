--TEST--
Pools that each load the extension with a shm_path have a table each, which the other's user cannot open
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessRoot();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\FastCgiRequest;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$folder = TempDir::create();
chmod($folder, 0755);
// A worker loads it with its own rights.
copy(Php::extension(), "$folder/zm_cache.so");
$ini = ['zm_cache' => false, 'zm_cache.apcu' => 1, 'display_errors' => 0] + Php::opcache();
$fpm = new Fpm($ini, workers: 1);
$pools = ['shop' => ['www-data', 'shop', '4M'], 'blog' => ['daemon', 'blog', '2M'], 'mistaken' => ['daemon', 'shop', '4M']];
foreach ($pools as $name => [$user, $table, $memory]) {
    mkdir("$folder/$name", 0700);
    chown("$folder/$name", $user);
    file_put_contents("$fpm->folder/fpm.conf", <<<CONF
        [$name]
        user = $user
        listen = $fpm->folder/$name.sock
        pm = static
        pm.max_children = 2
        pm.max_requests = 1
        php_value[extension] = $folder/zm_cache.so
        php_admin_value[zm_cache.shm_path] = $folder/$table/table
        php_admin_value[zm_cache.memory] = $memory

        CONF, FILE_APPEND);
}
$fpm->reload();
$ask = fn (string $pool, string $code): mixed =>
    (new FastCgiRequest("$fpm->folder/$pool.sock", $fpm->page("echo json_encode($code);"), []))->response()->json();

// Each request has a new worker.
$count = 'apcu_inc("visits")';
Show::fact('shop counts', $ask('shop', $count), $ask('shop', $count), $ask('shop', $count));
Show::fact('blog counts', $ask('blog', $count), $ask('blog', $count));
$size = 'ZM\Cache\Status::counters()["memory_total"] >> 20';
Show::fact('sizes', $ask('shop', $size), $ask('blog', $size));
$ask('blog', 'apcu_clear_cache()');
$fpm->reload();
Show::fact('after the blog clears and FPM reloads', $ask('shop', $count), $ask('blog', $count));
Show::fact("blog reads the shop's file", $ask('blog', "is_readable('$folder/shop/table')"));
Show::fact("a pool of another user with the shop's path", $ask('mistaken', 'str_contains(ZM\Cache\Status::counters()["error"], "Permission denied")'));
$script = $ask('shop', '__FILE__');
Show::fact("blog sees the shop's script in opcache", $ask('blog', "isset(opcache_get_status()['scripts']['$script'])"));
Show::fact('crashes', $fpm->crashes());
?>
--EXPECT--
shop counts: 1 2 3
blog counts: 1 2
sizes: 4 2
after the blog clears and FPM reloads: 4 1
blog reads the shop's file: false
a pool of another user with the shop's path: true
blog sees the shop's script in opcache: true
crashes: []
