--TEST--
drainOnShutdown() drains last, logs failures, and survives exit and fatal errors
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

$script = <<<'PHP'
    $manager = new Aol\Offload\OffloadManager();
    $manager->drainOnShutdown();
    $manager->drainOnShutdown();
    ob_start();
    register_shutdown_function(fn () => print "own shutdown function\n");
    $manager->queue('bad', fn () => throw new DomainException('the source is down'));
    $manager->queue('good', function () use ($manager) {
        echo 'drained at level ', ob_get_level(), "\n";
        $manager->queue('later', fn () => print "queued by a task\n");
    });
    PHP;
$endings = ['', '$manager->fetch("k", fn () => exit(3));', '$manager->fetch("k", fn () => eval("function strlen() {}"));'];
foreach ($endings as $ending) {
    $outcome = Php::run($script . $ending, ['display_errors' => 0]);
    echo $outcome->stdout, strtok($outcome->stderr, "\n"), "\nstatus $outcome->status\n";
}
?>
--EXPECTF--
own shutdown function
drained at level 0
queued by a task
zm_cache: offload task "bad" failed: DomainException: the source is down in %s
status 0
own shutdown function
drained at level 0
queued by a task
zm_cache: offload task "bad" failed: DomainException: the source is down in %s
status 3
own shutdown function
drained at level 0
queued by a task
zm_cache: offload task "bad" failed: DomainException: the source is down in %s
status 255
