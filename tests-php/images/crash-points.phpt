--TEST--
A worker killed at any step of making, borrowing or dropping an image leaves the table whole
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessModule('CRASH_POINTS_SO');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(['zm_cache' => false, 'extension' => [getenv('CRASH_POINTS_SO')], 'zm_cache.memory' => '1M'], workers: 1);
$start = 'require "' . __DIR__ . '/../support/autoload.php";
    use ZM\Cache\{Internal\CrashPoint, Status, Test\Hot}; use ZM\Store\LightCache;';
$work = $fpm->page($start . <<<'PHP'
    LightCache::set('key', ['old']);
    CrashPoint::signalAt((int) $_GET['step'], 9);
    Hot::read(LightCache::get(...), 'key');
    LightCache::set('key', ['new']);
    CrashPoint::signalAt(0, 9);
    echo 'done';
    PHP);
$check = $fpm->page($start . <<<'PHP'
    $reads = Hot::coldAndHot(LightCache::get(...), 'key');
    $isRight = $reads['cold'] === $reads['hot'] && in_array($reads['hot'], [['old'], ['new']], true);
    LightCache::set('key', ['later']);
    echo json_encode([$isRight, Hot::read(LightCache::get(...), 'key'), Status::verify()]);
    PHP);
for ($step = 1; $fpm->send($work, ['step' => $step])->response()->body !== 'done' && $step < 1000; $step++) {
    $verdict = $fpm->get($check);
    $verdict === '[true,["later"],[]]' || print("step $step: $verdict\n");
}
Show::fact('some steps, and an end', $step > 15 && $step < 1000);
Show::fact('crashes', $fpm->crashes());
?>
--EXPECT--
some steps, and an end: true
crashes: []
