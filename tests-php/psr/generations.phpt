--TEST--
Applications with their own psr/cache and psr/simple-cache 1, 2 or 3 work beside the extension
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\PsrGeneration;

require __DIR__ . '/../support/autoload.php';

foreach ([1, 2, 3] as $generation) {
    $app = new PsrGeneration($generation);
    $preload = ['opcache.preload' => $app->preloadScript, 'opcache.preload_user' => posix_getpwuid(posix_geteuid())['name']];
    foreach ([[], $preload + Php::opcache() + ['opcache.enable_cli' => 1], ['zm_cache.psr' => 0]] as $ini) {
        echo Php::startFile($app->mainScript, $ini + ['error_reporting' => E_ALL])->wait()->output(), "\n";
    }
}
?>
--EXPECT--
ok ok ok ok six sixteen
ok ok ok ok six sixteen
ok ok ok ok
ok ok ok ok six sixteen
ok ok ok ok six sixteen
ok ok ok ok
ok ok ok ok six sixteen
ok ok ok ok six sixteen
ok ok ok ok
