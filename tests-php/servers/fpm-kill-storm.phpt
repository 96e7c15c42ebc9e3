--TEST--
A storm of SIGKILLs on evicting FPM workers: no hang, no torn value, no lost capacity
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\FastCgiRequest;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(['zm_cache.memory' => '4M'], workers: 3);
$page = fn (string $code) => $fpm->page('require "' . __DIR__ . '/../support/autoload.php"; use ZM\Cache\Test\Storm; ' . $code);
// Only workers that are inside the script are killed: between requests one may hold FPM's own scoreboard lock,
// for which the master would then wait for ever.
$busy = TempDir::create();
$churn = $page("touch('$busy/' . getmypid()); Storm::churn(1.0); @unlink('$busy/' . getmypid());");
$capacity = $page('echo Storm::capacity();');
$before = (int) $fpm->get($capacity);
$requests = [];
$keepBusy = function () use (&$requests, $fpm, $churn, $busy): array {
    $requests = array_filter($requests, fn (FastCgiRequest $request) => !$request->isAnswered());
    while (count($requests) < 4) {
        $requests[] = $fpm->send($churn);
    }
    return glob("$busy/*");
};
for ($kills = 0; $kills < Stress::size(short: 300, long: 10_000);) {
    $marks = Wait::until($keepBusy, 'a busy worker');
    $mark = $marks[array_rand($marks)];
    usleep(mt_rand(1000, 8000));
    $kills += (int) (@unlink($mark) && posix_kill((int) basename($mark), SIGKILL));
}
array_map(fn (FastCgiRequest $request) => $request->response(), $requests);
echo $fpm->get($page('echo json_encode(Storm::verdict());')), "\n";
Show::values((int) $fpm->get($capacity) >= 0.99 * $before, preg_grep('/signal 9 /', $fpm->crashes(), PREG_GREP_INVERT));
?>
--EXPECT--
{"faults":null,"evicted":true,"broken":[]}
true []
