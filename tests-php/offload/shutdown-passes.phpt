--TEST--
drainOnShutdown() runs what its tasks queue, also on another manager, in up to ten passes
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

$outcome = Php::run(<<<'PHP'
    [$first, $second] = [new Aol\Offload\OffloadManager(), new Aol\Offload\OffloadManager()];
    [$first->drainOnShutdown(), $second->drainOnShutdown()];
    $second->queue('page', fn () => $first->queue('rates', fn () => print 'rates '));
    $again = function () use ($second, &$again) {
        echo '.';
        $second->queue('endless', $again);
    };
    $second->queue('endless', $again);
    PHP);
echo $outcome->stdout, "\n", $outcome->stderr;
?>
--EXPECT--
.rates .........
zm_cache: offload drain failed: tasks still queue others after 10 passes
