--TEST--
SIGKILLs on processes full of busy threads: no hang, no torn value, no lost capacity
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessThreadSafe();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$apache = new Apache(['zm_cache.memory' => '4M'], processes: 6, threads: 3);
$page = fn (string $code) => $apache->page($apache->requiring('Storm') . $apache->requiring('Hot') . $code);
chmod($busy = TempDir::create(), 0777);
$churn = $page("touch(\$mark = '$busy/' . getmypid()); Storm::churn(0.3); @unlink(\$mark);");
$capacity = $page('echo Storm::capacity();');
$before = (int) file_get_contents($capacity);
$clients = array_map(fn () => new Fork(function () use ($churn, $busy): void {
    for ($count = 0; $count < 100_000 && is_dir($busy) && !file_exists("$busy/.stop"); $count++, clearstatcache()) {
        @file_get_contents($churn);
    }
}), range(1, 8));
for ($kills = 0; $kills < Stress::size(short: 24, long: 500);) {
    $marks = Wait::until(fn () => glob("$busy/*"), 'a busy process');
    $mark = $marks[array_rand($marks)];
    usleep(mt_rand(20_000, 100_000));
    $kills += (int) (@unlink($mark) && posix_kill((int) basename($mark), SIGKILL));
}
touch("$busy/.stop");
array_map(fn (Fork $client) => $client->wait(), $clients);
readfile($page('echo json_encode(Storm::verdict()), "\n";'));
Show::values((int) file_get_contents($capacity) >= 0.99 * $before, preg_grep('/Kill/', $apache->faults(), PREG_GREP_INVERT));
?>
--EXPECT--
{"faults":null,"evicted":true,"broken":[]}
true []
