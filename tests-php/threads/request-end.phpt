--TEST--
A request's end, by a fatal error or the time limit too, takes its own locks and pins and no other thread's
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessThreadSafe();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apache;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$apache = new Apache(Php::opcache() + ['zm_cache.memory' => '4M'], processes: 1, threads: 4);
$start = $apache->requiring('Steps') . $apache->requiring('Hot') . 'use ZM\Store\{LightCache, Lock\SpinLock}; $round = $_GET["round"];';
$holder = $apache->page($start . <<<'PHP'
    LightCache::set('rows', range(1, 1500));
    Hot::untilImage(LightCache::get(...), 'rows');
    $before = memory_get_usage();
    $held = LightCache::get('rows');
    $isLent = memory_get_usage() - $before < 1000;
    SpinLock::lock('kept');
    Steps::meet("held $round");
    Steps::meet("ended $round");
    echo json_encode([$isLent, $held === range(1, 1500)]);
    PHP);
$quitter = $apache->page($start . <<<'PHP'
    Steps::meet("held $round");
    LightCache::get('rows');
    SpinLock::lock('dropped');
    match ($round) {
        'exit' => exit('exit'),
        'fatal' => SpinLock::transaction('inner', fn () => eval('class Exception {}')),
        'time' => set_time_limit(1) && SpinLock::lock('kept'),
    };
    PHP);
$writer = $apache->page($start . <<<'PHP'
    SpinLock::lock('dropped');
    // Many times the table's size, so that space which is not pinned is used again.
    for ($i = 0; $i < 1000; $i++) {
        LightCache::set('rows', str_repeat(chr($i % 256), 24_000));
    }
    echo json_encode([SpinLock::tryLock('kept'), SpinLock::tryLock('inner')]);
    Steps::meet("ended $round");
    PHP);
foreach (['exit', 'fatal', 'time'] as $round) {
    $holding = $apache->send("$holder?round=$round");
    preg_match('/exit|Cannot \w*declare|Maximum execution time/', file_get_contents("$quitter?round=$round"), $end);
    echo str_replace('redeclare', 'declare', $end[0]), ' ', file_get_contents("$writer?round=$round"), ' ', $holding->result(), "\n";
}
Show::values($apache->stop(), $apache->faults());
?>
--EXPECT--
exit [false,true] [true,true]
Cannot declare [false,true] [true,true]
Maximum execution time [false,true] [true,true]
0 []
