--TEST--
With Redis, the multiple forms take a round trip or two for all their keys
--EXTENSIONS--
igbinary
redis
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible('redis');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$machine = (new Site(posts: 0))->machine(['ZM_CACHE_REDIS' => $server->socket]);
$calls = [
    'get' => 'wp_cache_get_multiple(array_keys($rows), "rows");',
    'add' => 'wp_cache_add_multiple($rows, "rows");',
    'set' => 'wp_cache_set_multiple($rows, "rows");',
    'delete' => 'wp_cache_delete_multiple(array_keys($rows), "rows");',
    'one by one' => 'foreach ($rows as $key => $row) { wp_cache_set($key, $row, "rows"); }',
];
foreach ($calls as $label => $call) {
    $trips = $machine->run("\$rows = array_fill(1, 100, 'row'); \$admin = new Redis(); \$admin->connect('$server->socket');
        \$admin->rawCommand('CONFIG', 'RESETSTAT'); $call return sscanf(\$admin->info('commandstats')['cmdstat_eval'], 'calls=%d')[0];");
    // A request that lasts over a second confirms its copies again.
    Show::fact("$label, under 5 trips", $trips < 5);
}
?>
--EXPECT--
get, under 5 trips: true
add, under 5 trips: true
set, under 5 trips: true
delete, under 5 trips: true
one by one, under 5 trips: false
