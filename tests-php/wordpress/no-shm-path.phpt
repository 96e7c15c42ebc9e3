--TEST--
Without shm_path, Site Health and the command line say that commands do not reach the server
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$machine = (new Site(posts: 0))->machine();
$health = $machine->health();
echo "{$health['status']}: {$health['description']}\n";
$command = $machine->command('echo "only its own output";');
echo "stdout: $command->stdout\nstderr: $command->stderr";
?>
--EXPECTF--
critical: zm_cache.shm_path is not set, so WP-CLI and cron jobs have caches of their own. %s
stdout: only its own output
stderr: Warning: object-cache.php: zm_cache.shm_path is not set. %s What this command changes does not reach the web server's cache.
