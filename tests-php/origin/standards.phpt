--TEST--
Over an origin, the pools pass the standards' 316 cases and AtomicCache's, on each client and on a cluster
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$extensions = ['ctype', 'dom', 'mbstring', 'tokenizer', 'xml', 'xmlwriter', 'igbinary', 'redis'];
$ini = ['extension' => array_filter($extensions, fn (string $name) => is_file(PHP_EXTENSION_DIR . "/$name.so"))];
$folder = TempDir::create();
$runs = [];
// The suites mostly sleep, so they run side by side.
foreach (['phpredis', 'predis', 'RedisCluster', 'predis cluster'] as $client) {
    putenv("ZM_CACHE_ORIGIN=$client");
    $runs[$client] = Php::startFile(exec('command -v phpunit'), $ini + ['memory_limit' => '1G', 'error_log' => '/dev/null'], [
        '--no-configuration', '--do-not-cache-result', '--bootstrap', __DIR__ . '/../support/autoload.php',
        '--log-junit', "$folder/$client", __DIR__ . '/../phpunit/Psr',
    ]);
}
foreach ($runs as $client => $run) {
    $outcome = $run->wait(170);
    $report = file_get_contents("$folder/$client");
    $standard = preg_match_all('/<testcase [^>]*(CachePool|SimpleCache)Test"/', $report);
    echo "$client: $standard, ", substr_count($report, '<skipped'), " skipped\n";
    echo $outcome->status === 0 ? $outcome->stderr : $outcome->stdout;
}
?>
--EXPECT--
phpredis: 316, 0 skipped
predis: 316, 0 skipped
RedisCluster: 316, 0 skipped
predis cluster: 316, 0 skipped
