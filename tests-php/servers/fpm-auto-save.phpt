--TEST--
An idle FPM saves by itself, even with no worker left
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

foreach ([false, true] as $daemonize) {
    $file = new PersistenceFile();
    $pool = ['pm' => 'ondemand', 'pm.max_requests' => 1];
    $fpm = new Fpm($file->ini(['auto_save_interval' => 2]), pool: $pool, daemonize: $daemonize);
    $file->request($fpm, 'LightCache::set("k", 1, -2);');
    Wait::until(fn () => $fpm->workerPids() === [] && $file->flat(), 'a save');
    $fpm->kill();
    Show::fact('saved by the master', $file->flat());
    Show::fact('crashes', $fpm->crashes());
}

// Here only init() gives the path, so the master has no thread.
$file = new PersistenceFile();
$fpm = new Fpm();
$init = "LightCache::init(['persistence_path' => '$file->path', 'auto_save_interval' => 1]);";
$file->request($fpm, $init . 'LightCache::set("k", 1, -2);');
Show::fact('saved with a path from init()', Wait::until($file->flat(...), 'a save'));
$file->request($fpm, $init . 'LightCache::set("k", 2);');
$fpm->stop(SIGTERM);
Show::fact('saved at SIGTERM', $file->flat());
?>
--EXPECT--
saved by the master: {"k":1}
crashes: []
saved by the master: {"k":1}
crashes: []
saved with a path from init(): {"k":1}
saved at SIGTERM: {"k":2}
