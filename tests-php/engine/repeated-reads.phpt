--TEST--
Keys that are read again and again show every change, in each store, and every read is counted
--INI--
zm_cache.memory=1M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\RepeatedReads;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Show::fact('faults in the CLI', RepeatedReads::faults(1));
$fpm = new Fpm(['zm_cache.memory' => '1M'], workers: 1);
$page = $fpm->page('require $_GET["autoload"]; echo json_encode(ZM\Cache\Test\RepeatedReads::faults(2));');
$run = fn () => $fpm->get($page, ['autoload' => __DIR__ . '/../support/autoload.php']);
Show::fact('faults in two FPM requests, and crashes', $run(), $run(), $fpm->crashes());
?>
--EXPECT--
faults in the CLI: []
faults in two FPM requests, and crashes: "[]" "[]" []
