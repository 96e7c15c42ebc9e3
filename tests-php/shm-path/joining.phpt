--TEST--
A server joins a table of another size with a warning, and one of another kind as soon as that is free
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Identity;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '4M'];
$hold = function () use ($ini): Process {
    $user = Php::start('ZM\Store\LightCache::set("n", 41); echo "in"; sleep(60);', ['zm_cache.memory' => '2M'] + $ini);
    $user->waitForOutput('in');
    return $user;
};
$code = '$status = ZM\Cache\Status::get();
    echo json_encode([ZM\Store\LightCache::increment("n"), $status["memory_total"], $status["warnings"], $status["error"] !== null]);';

$user = $hold();
$fpm = new Fpm($ini, workers: 1);
echo 'another size: ', $fpm->get($fpm->page($code)), "\n";
$fpm->stop();

// The workers may not open the file, which is root's, and have to go through their master's descriptor.
Identity::pretendAnotherLayout($ini['zm_cache.shm_path']);
$fpm = new Fpm($ini, workers: 3, user: posix_geteuid() === 0 ? 'www-data' : null);
[$page, $workers] = [$fpm->page($code), $fpm->workerPids()];
echo 'another layout: ', $fpm->get($page), "\n";
$user->stop();
$counts = [];
Wait::until(function () use ($fpm, $page, &$counts): bool {
    foreach ($fpm->getMany($page, count: 6, concurrency: 3) as $response) {
        $counts[] = $response->json()[0];
    }
    return !in_array(false, array_slice($counts, -18), true) && count($counts) > 18;
}, 'every worker to join');
$counts = array_filter($counts);
sort($counts);
Show::fact('one count, and the same workers', $counts === range(1, count($counts)), $fpm->workerPids() === $workers);
echo 'lost counts, and the new size: ', Php::run('echo ZM\Store\LightCache::get("n") - $argv[1], " ", ZM\Store\LightCache::getMemoryUsage();', $ini, [(string) count($counts)])->output();
?>
--EXPECT--
another size: [42,2097152,["zm_cache.memory is 4194304 bytes, but the table at zm_cache.shm_path is in use with 2097152, and keeps that size until every process that uses it has stopped"],false]
another layout: [false,0,[],true]
one count, and the same workers: true true
lost counts, and the new size: 0 4194304
