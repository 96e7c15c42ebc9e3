--TEST--
A transient ends on time inside a long command, whether the command wrote it or read it
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$site = new Site(posts: 0);
$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '16M'];
$code = <<<'PHP'
    set_transient('read', 'token', 2);
    wp_cache_flush_runtime();
    get_transient('read');
    [set_transient('written', 'token', 2), set_transient('negative', 'token', -30), set_transient('long', 'token', 3600)];
    $negative = get_transient('negative');
    usleep(3_100_000);
    echo json_encode([$negative, ...array_map('get_transient', ['read', 'written', 'long'])]);
    PHP;
foreach (['no drop-in' => null, 'drop-in' => Site::DROP_IN] as $label => $dropIn) {
    echo "$label: ", $site->machine([], $ini, $dropIn)->command($code)->output(), "\n";
}
?>
--EXPECT--
no drop-in: [false,false,false,"token"]
drop-in: [false,false,false,"token"]
