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
    $preload += Php::opcache() + ['opcache.enable_cli' => 1];
    foreach (['plain' => [], 'preloaded' => $preload, 'psr=0' => ['zm_cache.psr' => 0]] as $way => $ini) {
        echo "version $generation, $way: ", Php::startFile($app->mainScript, $ini + ['error_reporting' => E_ALL])->wait()->output(), "\n";
    }
}
?>
--EXPECT--
version 1, plain: ok ok ok ok six sixteen
version 1, preloaded: ok ok ok ok six sixteen
version 1, psr=0: ok ok ok ok
version 2, plain: ok ok ok ok six sixteen
version 2, preloaded: ok ok ok ok six sixteen
version 2, psr=0: ok ok ok ok
version 3, plain: ok ok ok ok six sixteen
version 3, preloaded: ok ok ok ok six sixteen
version 3, psr=0: ok ok ok ok
