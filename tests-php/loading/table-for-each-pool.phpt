--TEST--
FPM pools that each load the extension with a shm_path of their own keep their keys and locks apart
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
$module = Php::extension();
// Each request gets a new worker, so what it finds was in the pool's table.
$shop = ['php_value[extension]' => $module, 'php_admin_value[zm_cache.shm_path]' => "$folder/shop", 'pm.max_requests' => 1];
$fpm = new Fpm(['zm_cache' => false, 'zm_cache.memory' => '2M'] + Php::opcache(), workers: 1, pool: $shop);
file_put_contents("$fpm->folder/fpm.conf", <<<CONF
    [blog]
    listen = $folder/blog.sock
    pm = static
    pm.max_children = 1
    pm.max_requests = 1
    php_value[extension] = $module
    php_admin_value[zm_cache.shm_path] = $folder/blog
    CONF, FILE_APPEND);
$fpm->reload();

$page = $fpm->page(<<<'PHP'
    $visits = ZM\Store\LightCache::increment('visits');
    $hasLease = (new ZM\Cache\Leases())->acquire('job', 'me');
    echo json_encode(compact('visits', 'hasLease'));
    PHP);
$sockets = ['shop' => $fpm->socket, 'blog' => "$folder/blog.sock"];
foreach (['shop', 'shop', 'blog', 'shop', 'blog'] as $pool) {
    Show::fact($pool, (new FastCgiRequest($sockets[$pool], $page, []))->response()->json());
}
Show::fact('crashes', $fpm->crashes());
?>
--EXPECT--
shop: {"visits":1,"hasLease":true}
shop: {"visits":2,"hasLease":false}
blog: {"visits":1,"hasLease":true}
shop: {"visits":3,"hasLease":false}
blog: {"visits":2,"hasLease":false}
crashes: []
