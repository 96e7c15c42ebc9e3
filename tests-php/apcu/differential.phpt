--TEST--
The same random calls give the same results, warnings and exceptions as on APCu
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Apcu\Side::skipWithoutReal();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;

require __DIR__ . '/../support/autoload.php';

$isRecent = Php::run('echo (int) version_compare(phpversion("apcu"), "5.1.28", ">=");', Side::real())->output();
$seeds = Stress::size(short: 10, long: 300);
$code = <<<'PHP'
    require $argv[1];
    foreach (range(1, $argv[2]) as $seed) {
        (new ZM\Cache\Test\Apcu\RandomCalls((bool) $argv[3]))->run($seed, 1000);
    }
    PHP;
$arguments = [__DIR__ . '/../support/autoload.php', (string) $seeds, $isRecent];
$start = fn (array $ini): Process => Php::start($code, $ini, $arguments);
$lines = fn (Process $process): array => explode("\n", trim($process->wait(600)->output()));
[$real, $ours] = array_map($lines, [$start(Side::real()), $start(Side::ours() + ['zm_cache.memory' => '16M'])]);

foreach (array_slice(array_diff_assoc($real, $ours), 0, 3, true) as $index => $line) {
    echo "APCu: $line\nours: $ours[$index]\n";
}
Show::values(count($real) === $seeds * 1000, count($ours) === $seeds * 1000);
// Each kind of outcome has occurred.
$kinds = ['[2 apcu_', 'TypeError', 'thrown by __sleep', 'thrown by __wakeup', 'Closure', '__PHP_Incomplete_Class', '*RECURSION*'];
Show::values(array_filter($kinds, fn (string $kind): bool => !str_contains(implode($ours), $kind)));
?>
--EXPECT--
true true
[]
