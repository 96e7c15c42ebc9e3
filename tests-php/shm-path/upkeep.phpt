--TEST--
An operator reads the warning, raises the size, finds a forgotten worker by the message, and frees a dead job's lease
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Identity;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '2M', 'error_log' => '/dev/null'];
$command = fn (array $ini, string ...$line) => Php::startFile(__DIR__ . '/../../bin/zm-cache', $ini, $line)->wait();
$startWorker = function (array $ini): Process {
    $worker = Php::start('(new ZM\Cache\Leases("jobs"))->acquire("import", "job 7", 600); echo "in"; sleep(60);', $ini);
    $worker->waitForOutput('in');
    return $worker;
};
$state = '$status = ZM\Cache\Status::get(); echo json_encode([
    "size" => ini_get("zm_cache.memory"), "state" => count(ZM\Store\LightCache::getAll()), "runs" => ZM\Store\WorkerCache::get("runs"),
    "left" => ZM\Store\LightCache::getExpire("key0") > 3000, "lease" => (new ZM\Cache\Leases("jobs"))->owner("import"),
    "warnings" => count($status["warnings"]), "error" => $status["error"],
]);';
$ask = fn (Fpm $fpm) => json_decode($fpm->get($fpm->page($state)), true);

Show::fact('looking makes no table', $command($ini, 'status')->status, file_exists($ini['zm_cache.shm_path']));
$fpm = new Fpm($ini, workers: 2);
$worker = $startWorker($ini);
Php::run('ZM\Store\WorkerCache::add("runs", 1);', $ini)->output();
$held = (int) $fpm->get($fpm->page('for ($i = 0; ZM\Store\LightCache::set("key$i", str_repeat("x", 500), 3600); $i++); echo $i;'));
$warnings = json_decode($command($ini, 'status', '--json')->output())->warnings;
Show::fact('warnings', preg_replace('/\d+/', 'N', $warnings));
Show::fact('as many in Prometheus', str_contains($fpm->get($fpm->page('echo ZM\Cache\Status::prometheus();')), "\nzm_cache_warnings 2\n"));

$larger = ['zm_cache.memory' => '8M'] + $ini;
$fpm->stop();
$fpm = new Fpm($larger, workers: 2);
Show::fact('while the worker runs', $ask($fpm)['size']);
$fpm->stop();
$worker->stop();
$idle = Php::start('echo "in"; sleep(60);', $ini);
$idle->waitForOutput('in');
Php::run('echo PHP_VERSION;', $larger)->output();
$command($larger, 'status')->output();
Show::fact('after commands that do not use it', filesize($ini['zm_cache.shm_path']) >> 20);
$fpm = new Fpm($larger, workers: 2);
$after = $ask($fpm);
Show::fact('after the restart', ['state' => $after['state'] === $held] + $after);

echo preg_replace('/\d+ s/', 'N s', strtr($command($larger, 'locks')->output(), "\t", '|'));
echo $command($larger, 'unlock', 'import')->stderr, $command($larger, 'unlock', 'import', '--namespace=jobs')->output();
Show::fact('the lease', $ask($fpm)['lease']);
Show::fact('by --table', json_decode($command([], 'status', '--json', "--table={$ini['zm_cache.shm_path']}")->output())->memory_total >> 20);

$worker = $startWorker($larger);
$fpm->stop();
Identity::pretendAnotherLayout($ini['zm_cache.shm_path']);
$fpm = new Fpm($larger, workers: 1);
Show::fact('the message names the forgotten worker', str_ends_with($fpm->get($fpm->page('echo ZM\Cache\Status::get()["error"];')), "(pid $worker->pid)"));
Show::fact('and so does the command', array_map(intval(...), explode("\n", trim($command($larger, 'processes')->output()))) === [$worker->pid]);
?>
--EXPECT--
looking makes no table: 3 false
warnings: ["N min ago, a write to LightCache was refused: the shared memory is full; raise zm_cache.memory","LightCache and WorkerCache take N% of the table, and are never evicted. Raise zm_cache.memory (now N MiB), or give their entries a lifetime"]
as many in Prometheus: true
while the worker runs: "2M"
after commands that do not use it: 2
after the restart: {"state":true,"size":"8M","runs":1,"left":true,"lease":"job 7","warnings":1,"error":null}
lease|jobs|import|job 7|N s left
zm-cache: no such lock: import
Freed the lease of job 7.
the lease: null
by --table: 8
the message names the forgotten worker: true
and so does the command: true
