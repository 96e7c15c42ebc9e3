--TEST--
The same random calls give the same results, warnings and exceptions as on APCu
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Apcu\Side::skipWithoutReal();
?>
--INI--
memory_limit=1G
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;

require __DIR__ . '/../support/autoload.php';

$isRecent = Php::run('echo (int) version_compare(phpversion("apcu"), "5.1.28", ">=");', Side::real())->output();
$seeds = Stress::size(short: 10, long: 100);
$code = 'require "' . __DIR__ . '/../support/autoload.php";'
    . "array_map(fn (\$seed) => (new ZM\Cache\Test\Apcu\RandomCalls((bool) $isRecent))->run(\$seed, 1000), range(1, $seeds));";
$ini = Side::ours() + ['zm_cache.memory' => '16M', 'max_execution_time' => 0];
[$onApcu, $copying, $fpm] = [Php::start($code, Side::real()), Php::start($code, $ini), new Fpm($ini, workers: 1)];
$lent = $fpm->send($fpm->page($code))->response(600)->text();
$real = explode("\n", trim($onApcu->wait(600)->output()));

foreach (['copied' => $copying->wait(600)->output(), 'lent' => $lent] as $way => $output) {
    $ours = explode("\n", trim($output));
    foreach (array_slice(array_diff_assoc($real, $ours), 0, 3, true) as $index => $line) {
        echo "APCu: $line\nours: $ours[$index]\n";
    }
    Show::fact("$way, all calls ran", count($real) === $seeds * 1000, count($ours) === $seeds * 1000);
}
// Each kind of outcome has occurred.
$kinds = ['[2 apcu_', 'TypeError', 'thrown by __sleep', 'thrown by __wakeup', 'Closure', '__PHP_Incomplete_Class', '*RECURSION*'];
Show::fact('outcomes that never occurred', array_filter($kinds, fn (string $kind): bool => !str_contains(implode($ours), $kind)));
?>
--EXPECT--
copied, all calls ran: true true
lent, all calls ran: true true
outcomes that never occurred: []
