--TEST--
FPM saves on reload and on either kind of stop, in the foreground or not
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

foreach (['in the foreground' => false, 'as a daemon' => true] as $name => $daemonize) {
    $file = new PersistenceFile();
    $fpm = new Fpm($file->ini(), daemonize: $daemonize);
    $count = fn () => $file->request($fpm, 'echo LightCache::increment("n", 1, -2), LightCache::increment("m"), " ";');
    echo "$name: ", $count(), $count();
    $fpm->reload();
    echo $count();
    foreach ([SIGQUIT, SIGTERM] as $signal) {
        $fpm->stop($signal);
        $fpm->start();
        echo $count();
    }
    $fpm->stop();
    Show::values($file->flat(), $fpm->crashes());
}
?>
--EXPECT--
in the foreground: 11 22 31 41 51 {"n":5} []
as a daemon: 11 22 31 41 51 {"n":5} []
