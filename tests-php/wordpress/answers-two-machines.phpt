--TEST--
Two machines that take turns over one Redis answer seeded calls as WordPress's own cache does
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

$site = new Site(posts: 0, multisite: true);
$config = ['ZM_CACHE_REDIS' => (new RedisServer())->socket];
echo RandomCalls::compare($site, [$site->machine($config), $site->machine($config)], count: 250), "\n";
?>
--EXPECT--
3000 answers agree
