--TEST--
Tasks that overlap leave nothing in the table but a result, however they end
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\OffloadManager;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager(null, null, ['single_flight' => false]);
$used = fn () => Status::get()['memory_used'];
$before = $used();
foreach (range(1, 100) as $key) {
    $fibers = array_map(fn () => new Fiber(fn () => $manager->fetchCached("k$key", 60, function ($run) {
        Fiber::suspend();
        $run->setBad();
    })), [1, 2, 3]);
    array_map(fn (Fiber $fiber) => $fiber->start(), $fibers);
    $during = $used();
    array_map(fn (int $index) => $fibers[($index + $key) % 3]->resume(), [0, 1, 2]);
}
Show::fact('a record while they run', $during > $before);
Show::fact('bytes afterwards', $used() - $before);
?>
--EXPECT--
a record while they run: true
bytes afterwards: 0
