--TEST--
The workers of a pool that loads the extension end cleanly, whether or not they have served a request
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\ProcessTable;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

foreach (['without' => 0, 'with' => 1] as $name => $apcu) {
    $fpm = new Fpm(
        ['zm_cache' => false, 'zm_cache.apcu' => $apcu] + Php::opcache(),
        workers: 3,
        pool: ['php_value[extension]' => Php::extension()],
        global: Fpm::LOGS_EVERY_EXIT,
    );
    Show::fact("$name APCu's functions", $fpm->get($fpm->page('var_export(extension_loaded("apcu"));')));
    // FPM's own start of a worker fails if the signal to stop comes in the middle of it.
    Wait::until(fn () => count(array_filter($fpm->workerPids(), ProcessTable::isAsleep(...))) === 3, 'idle workers');
    $fpm->stop();
    Show::fact('workers that were seen to end', preg_match_all('/child \d+ exited/', $fpm->log()));
    Show::fact('crashes', $fpm->crashes());
}
?>
--EXPECT--
without APCu's functions: "false"
workers that were seen to end: 3
crashes: []
with APCu's functions: "true"
workers that were seen to end: 3
crashes: []
