--TEST--
With ZM_CACHE_REDIS, an edit on one machine shows at once on another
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

$site = new Site();
$config = ['ZM_CACHE_REDIS' => (new RedisServer())->socket];
$first = $site->machine($config);
$second = $site->machine($config);
echo 'before: ', $first->shows(), '; ', $second->shows(), "\n";
$first->run(Site::edit('one'));
echo 'edited on the first: ', $second->shows(), '; ', $first->shows(), "\n";
$second->run(Site::edit('two'));
echo 'edited on the second: ', $first->shows(), '; ', $second->shows(), "\n";
$command = $second->command(Site::edit('command'));
echo 'by a command, with no shm_path: ', $first->shows(), '; ', $second->shows(), "\n";
echo 'its warnings, and Site Health: ';
Show::values($command->stderr, $first->health()['status']);
?>
--EXPECT--
before: name first, post first; name first, post first
edited on the first: name one, post one; name one, post one
edited on the second: name two, post two; name two, post two
by a command, with no shm_path: name command, post command; name command, post command
its warnings, and Site Health: "" "good"
