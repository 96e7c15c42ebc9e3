--TEST--
A storm of SIGKILLs on workers that fill and empty the APCu entries: no hang, no torn value, no lost capacity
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
Wait::until(fn (): bool => Status::get()['evictions'] > 0 && apcu_cache_info(true)['expunges'] > 0, 'the table to fill');
for ($kills = 0; $kills < Stress::size(short: 300, long: 10_000); $kills++) {
    usleep(mt_rand(500, 4000));
    $workers[$kills % 3]->kill() === 137 || print("a worker died by itself\n");
    $workers[$kills % 3] = $spawn();
}
$expunges = Status::counters()['expunges'];
Wait::until(fn (): bool => Status::counters()['expunges'] > $expunges, 'the last workers to get on');
array_map(fn (Fork $worker) => $worker->kill(), $workers);
Show::fact('verdict', Storm::verdict());
Show::fact('capacity is back', Storm::capacity() >= 0.99 * $before);
?>
--EXPECT--
verdict: {"faults":null,"evicted":true,"broken":[]}
capacity is back: true
