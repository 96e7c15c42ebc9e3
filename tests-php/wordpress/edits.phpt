--TEST--
An edit shows at once, whether a request or the command line made it
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$machine = (new Site())->machine(ini: ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '16M']);
echo 'before: ', $machine->shows(), "\n";
$machine->run(Site::edit('web'));
echo 'after a request: ', $machine->shows(), "\n";
$command = $machine->command(Site::edit('command'));
echo 'after a command: ', $machine->shows(), "\n";
echo 'its warnings, and Site Health: ';
Show::values($command->stderr, $machine->health()['status']);
?>
--EXPECT--
before: name first, post first
after a request: name web, post web
after a command: name command, post command
its warnings, and Site Health: "" "good"
