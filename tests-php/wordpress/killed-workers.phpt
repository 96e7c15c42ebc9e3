--TEST--
An edit shows at once while workers are killed inside the cache
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$machine = (new Site())->machine(ini: ['zm_cache.memory' => '4M'], workers: 4);
$fpm = $machine->fpm();
// It writes no option and no post: a worker that dies between the database and the cache leaves any cache behind.
$churn = $machine->script(<<<'PHP'
    file_put_contents(__DIR__ . '/busy.' . getmypid(), '');
    for ($end = time() + 60; time() < $end;) {
        wp_cache_set(mt_rand(0, 5000), str_repeat('x', mt_rand(1, 3000)), 'churn');
        wp_cache_add('count', 0, 'churn');
        wp_cache_incr('count', 1, 'churn');
        mt_rand(0, 500) || wp_cache_flush_group('churn');
        wp_cache_get('alloptions', 'options', true);
    }
    PHP);
$wrong = [];
for ($round = 0; $round < 6; $round++) {
    $machine->shows();
    $requests = [$fpm->send($churn), $fpm->send($churn)];
    $busy = Wait::until(fn (): array => count($pids = glob("$fpm->folder/busy.*")) === 2 ? $pids : [], 'two busy workers');
    foreach ($busy as $index => $file) {
        $machine->run(Site::edit($word = "round{$round}x$index"));
        posix_kill((int) pathinfo($file, PATHINFO_EXTENSION), SIGKILL);
        unlink($file);
        $shown = $machine->shows();
        if ($shown !== "name $word, post $word") {
            $wrong[] = "$word: $shown";
        }
    }
    array_map(fn ($request) => $request->response(), $requests);
}
echo 'wrong pages, broken invariants, crashes: ';
Show::values($wrong, $machine->run('return ZM\Cache\Status::verify();'), $fpm->crashes());
?>
--EXPECT--
wrong pages, broken invariants, crashes: [] [] []
