--TEST--
The drop-in of release 1.2 still answers as WordPress's own cache does, also in turns with the current one
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible('redis');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\WordPress\RandomCalls;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$site = new Site(posts: 0);
$old = __DIR__ . '/fixtures/object-cache-1.2.php';
echo 'in the table: ', RandomCalls::compare($site, [$site->machine(dropIn: $old)], count: 100), "\n";
$config = ['ZM_CACHE_REDIS' => (new RedisServer())->socket];
echo 'in Redis: ', RandomCalls::compare($site, [$site->machine($config, dropIn: $old), $site->machine($config)], count: 100), "\n";
?>
--EXPECT--
in the table: 1200 answers agree
in Redis: 1200 answers agree
