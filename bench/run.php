<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Php;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/lib/autoload.php';

// Runs each benchmark in a PHP of its own. A benchmark's first comment says what it measures, and is printed with it.
$methods = [];
foreach (glob(__DIR__ . '/benchmarks/*.php') as $file) {
    preg_match('~(^//.*\n)+~m', file_get_contents($file), $comment);
    $methods[basename($file, '.php')] = preg_replace('~^// ?~m', '', $comment[0]);
}
$methods = array_replace(array_flip(Chart::benchmarks()), $methods);

$wantsChart = in_array('--chart', $argv, true);
$names = array_diff(array_slice($argv, 1), ['--chart']) ?: array_keys($methods);
$names = $wantsChart ? array_unique([...Chart::benchmarks(), ...$names]) : $names;
$unknown = array_diff($names, array_keys($methods));
if ($unknown) {
    $wantsHelp = in_array('--help', $unknown, true);
    echo $wantsHelp ? '' : 'No such benchmark: ' . implode(', ', $unknown) . "\n\n";
    echo "Usage: make bench [BENCH='[--chart] [NAME...]'] [APCU_SO=path] [YAC_SO=path] [SWOOLE_SO=path]\n\n";
    echo "  --chart        Also draws docs/performance.svg, and so runs ", implode(', ', Chart::benchmarks()), ".\n";
    foreach ($methods as $name => $method) {
        printf("  %-14s %s\n", $name, strtok($method, "\n"));
    }
    exit($wantsHelp ? 0 : 2);
}

echo Php::run(<<<'PHP'
    preg_match_all('/^model name\s*: (.*)/m', file_get_contents('/proc/cpuinfo'), $models);
    printf('%d x %s, PHP %s', shell_exec('nproc'), $models[1][0] ?? php_uname('m'), PHP_VERSION);
    foreach (array_filter(['zm_cache', 'apcu', 'yac', 'swoole'], extension_loaded(...)) as $name) {
        echo ", $name ", phpversion($name);
    }
    PHP, Settings::forAll())->output(), "\n";

$scores = TempDir::create() . '/scores';
putenv(Score::VARIABLE . "=$scores");
$failed = false;
foreach ($names as $name) {
    echo "\n### $name\n\n$methods[$name]\n";
    $outcome = Php::startFile(__DIR__ . "/benchmarks/$name.php", Settings::forAll())->wait(600);
    echo $outcome->stdout, $outcome->stderr, $outcome->status === 0 ? '' : "FAILED with status $outcome->status\n";
    $failed = $failed || $outcome->status !== 0;
}
if ($wantsChart && !$failed) {
    $failed = !file_put_contents(__DIR__ . '/../docs/performance.svg', Chart::svg(Score::kept($scores)));
}
exit((int) $failed);
