--TEST--
Symfony's ApcuAdapter passes cache/integration-tests, case for case as on APCu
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
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$phpunit = trim(shell_exec('command -v phpunit'));
$extensions = ['ctype', 'dom', 'mbstring', 'tokenizer', 'xml', 'xmlwriter'];
$runs = [];
foreach ([Side::real($extensions), Side::ours($extensions)] as $ini) {
    $report = TempDir::create() . '/junit.xml';
    $options = ['--no-configuration', '--do-not-cache-result', '--log-junit', $report, __DIR__ . '/../support/Apcu/SymfonySuite.php'];
    // Symfony validates keys in assertions.
    $runs[$report] = Php::startFile($phpunit, $ini + ['zend.assertions' => 1], $options);
}
$outcomes = [];
foreach ($runs as $report => $run) {
    $run->wait();
    $cases = [];
    foreach (array_slice(explode('<testcase name="', file_get_contents($report)), 1) as $case) {
        $cases[strtok($case, '"')] = preg_match('/<(failure|error|skipped|warning)\b/', $case, $match) ? $match[1] : 'passed';
    }
    $outcomes[] = $cases;
}
[$real, $ours] = $outcomes;
Show::fact('differences, as many cases, enough passed', array_diff_assoc($real, $ours), count($ours) === count($real), count(array_keys($ours, 'passed')) >= 120);
Show::fact('not passed', array_diff($ours, ['passed']));
?>
--EXPECT--
differences, as many cases, enough passed: [] true true
not passed: []
