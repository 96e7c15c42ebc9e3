--TEST--
Apache saves by itself, at a graceful restart and when it stops
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessApache();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apache;
use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
chmod($file->folder, 0777);
$apache = new Apache($file->ini(['auto_save_interval' => 1]));
$page = $apache->page('echo ZM\Store\LightCache::increment("n", 1, -2), " ";');
echo file_get_contents($page);
Wait::until($file->flat(...), 'a save');
echo file_get_contents($page);
$apache->restartGracefully();
echo file_get_contents($page);
Wait::until(fn () => $file->flat() === ['n' => 3], 'a save after the restart');
echo file_get_contents($page);
Show::values($apache->stop(), $file->flat(), preg_match('/zm_cache:|exit signal/', $apache->log()));
?>
--EXPECT--
1 2 3 4 0 {"n":4} 0
