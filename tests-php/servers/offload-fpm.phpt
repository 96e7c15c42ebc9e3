--TEST--
Under FPM a cold key is computed once, a stale one is refreshed once after the response, and a kill delays nobody
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(Php::opcache(), workers: 52);
$page = $fpm->page(<<<'PHP'
    use ZM\Store\LightCache;
    $manager = new Aol\Offload\OffloadManager(null, null, ['background_timeout' => 3600]);
    $manager->drainOnShutdown();
    LightCache::increment('arrived');
    echo $manager->fetchCached('k', 3600, function () {
        $run = LightCache::increment('runs');
        LightCache::set('pid', getmypid());
        for ($tries = 0; !LightCache::get('go') && $tries < 12_000; $tries++) {
            usleep(5000);
        }
        echo $run > 1 ? str_repeat('Printing after the response must not end the refresh. ', 1000) : '';
        return "run $run";
    })->getData();
    PHP);
$control = $fpm->page(<<<'PHP'
    use ZM\Store\LightCache;
    $cache = (new Aol\Offload\OffloadManager())->getCache();
    isset($_GET['go']) && LightCache::set('go', (bool) $_GET['go']);
    isset($_GET['stale']) && $cache->set('k', 'stale', 0, 3600);
    echo json_encode(LightCache::getAll() + ['value' => $cache->get('k')->getData(), 'arrived' => 0, 'runs' => 0, 'pid' => 0]);
    PHP);
$state = fn (array $query = []) => $fpm->send($control, $query)->response()->json();
$bodies = fn (array $responses) => array_count_values(array_map(fn ($response) => $response->text(), $responses));

$requests = array_map(fn () => $fpm->send($page), range(1, 50));
Wait::until(fn () => $state()['arrived'] === 50, 'all requests to arrive');
$state(['go' => 1]);
Show::fact('cold', $bodies(array_map(fn ($request) => $request->response(), $requests)));
Show::fact('runs', $state()['runs']);

// The task cannot end before `go`, so these answers came first.
$state(['go' => 0, 'stale' => 1]);
Show::fact('while it is refreshed', $bodies($fpm->getMany($page, count: 50, concurrency: 50)));
Wait::until(fn () => $state()['runs'] === 2, 'the refresh to start');
$state(['go' => 1]);
Wait::until(fn () => $state()['value'] !== 'stale', 'the refresh to end');
Show::fact('afterwards', $fpm->get($page));
Show::fact('runs', $state()['runs']);

// A restart ends the drains that may still be to come.
$fpm->stop();
$fpm->start();
$state(['stale' => 1]);
Show::fact('before the kill', $fpm->get($page));
$refresher = Wait::until(fn () => $state()['pid'], 'the refresh to start');
posix_kill($refresher, SIGKILL);
Wait::untilGone($refresher);
$state(['go' => 1]);
Show::fact('after the kill', $fpm->get($page));
Wait::until(fn () => $state()['value'] !== 'stale', 'another worker to refresh');
Show::fact('refreshed by another', $fpm->get($page));
Show::fact('crashes', $fpm->crashes());
?>
--EXPECT--
cold: {"run 1":50}
runs: 1
while it is refreshed: {"stale":50}
afterwards: "run 2"
runs: 2
before the kill: "stale"
after the kill: "stale"
refreshed by another: "run 2"
crashes: []
