--TEST--
A storm of SIGKILLs on evicting CLI workers: no hang, no torn value, no lost capacity
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind('under valgrind the workers are killed before they write');
?>
--INI--
error_log=/dev/null
zm_cache.memory=4M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Storm;
use ZM\Cache\Test\Stress;

require __DIR__ . '/../support/autoload.php';

$before = Storm::capacity();
$spawn = fn (): Fork => new Fork(fn () => Storm::churn(60.0));
$workers = [$spawn(), $spawn(), $spawn()];
for ($kills = 0; $kills < Stress::size(short: 300, long: 10_000); $kills++) {
    usleep(mt_rand(500, 4000));
    $workers[$kills % 3]->kill() === 137 || print("a worker died by itself\n");
    $workers[$kills % 3] = $spawn();
}
array_map(fn (Fork $worker) => $worker->kill(), $workers);
Show::fact('verdict', Storm::verdict());
Show::fact('capacity is kept', Storm::capacity() >= 0.99 * $before);
?>
--EXPECT--
verdict: {"faults":null,"evicted":true,"broken":[]}
capacity is kept: true
