--TEST--
A storm of SIGKILLs on workers that use apcu_*: no hang, no torn value, no lost capacity
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind('under valgrind the workers are killed before they write');
?>
--INI--
error_log=/dev/null
zm_cache.apcu=1
apc.enable_cli=1
zm_cache.memory=4M
zm_cache.apcu_evict=any
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\Apcu\Churn;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Storm;
use ZM\Cache\Test\Stress;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$before = Storm::capacity();
$spawn = fn (): Fork => new Fork(fn () => Churn::run(60.0));
$workers = [$spawn(), $spawn(), $spawn()];
Wait::until(fn (): bool => Status::get()['evictions'] > 0, 'the table to fill');
for ($kills = 0; $kills < Stress::size(short: 300, long: 10_000); $kills++) {
    usleep(mt_rand(500, 4000));
    $workers[$kills % 3]->kill() === 137 || print("a worker died by itself\n");
    $workers[$kills % 3] = $spawn();
}
$rounds = apcu_fetch('rounds');
Wait::until(fn (): bool => apcu_fetch('rounds') > $rounds + 100, 'the last workers to get on');
array_map(fn (Fork $worker) => $worker->kill(), $workers);
Show::values(Storm::verdict(), Storm::capacity() >= 0.99 * $before, apcu_cache_info(true)['expunges']);
?>
--EXPECT--
{"faults":null,"evicted":true,"broken":[]} true 0
