--TEST--
Three machines never read a value older than maxLag, while workers are killed and Redis is flushed, paused and replaced
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\FastCgiRequest;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\OriginHistory;
use ZM\Cache\Test\RedisNode;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$code = <<<'PHP'
    require $_GET['support'];
    // The client's own notice, when Redis is ended in the middle of a command. Anything else is shown.
    set_error_handler(fn ($level, $text) => preg_match('/^Redis::\w+\(\): Send of \d+ bytes failed/', $text) === 1, E_NOTICE);
    $origin = new ZM\Cache\RedisOrigin(function () {
        $client = new Redis();
        $client->connect('127.0.0.1', (int) readlink("$_GET[folder]/port"), 0.2, null, 0, 0.2);
        return $client;
    }, maxLag: 0.05);
    $cache = new ZM\Cache\SimpleCache('history', origin: $origin);
    (new ZM\Cache\Test\OriginHistory($_GET['folder']))->work($cache, $_GET['machine'], (int) $_GET['seed']);
    PHP;

$folder = TempDir::create();
$history = new OriginHistory($folder);
$pointTo = fn (RedisNode $node) => symlink("$node->port", "$folder/next") && rename("$folder/next", "$folder/port");
$pointTo($redis = new RedisNode());
$machines = array_map(fn () => new Fpm(['extension' => ['igbinary', 'redis']], workers: 3), range(0, 2));
$pages = array_map(fn (Fpm $fpm) => $fpm->page($code), $machines);
$query = ['support' => __DIR__ . '/../support/autoload.php', 'folder' => $folder];

// Keeps every worker busy until so many requests have ended. The others go on into what the test does next.
[$running, $seed] = [[], 0];
$run = function (int $count) use (&$running, &$seed, $machines, $pages, $query): void {
    while (true) {
        foreach (array_diff(range(0, 8), array_keys($running)) as $place) {
            $own = ['machine' => $place % 3, 'seed' => ++$seed];
            $running[$place] = $machines[$place % 3]->send($pages[$place % 3], $query + $own);
        }
        if ($count <= 0) {
            return;
        }
        foreach (FastCgiRequest::waitForAny($running) as $place => $response) {
            echo $response->complete ? $response->text() : '';
            unset($running[$place]);
            $count--;
        }
    }
};
// A server that is started would inherit the open connections, and their workers would wait for it to close them.
$settle = function () use (&$running): void {
    array_map(fn (FastCgiRequest $request) => $request->response(), $running);
};
$recover = function () use ($run, $history): void {
    $start = hrtime(true);
    Wait::until(fn () => $run(27) ?? $history->hitsSince($start) > 300, 'hits');
};

mt_srand(1);
for ($round = Stress::size(short: 1, long: 10); $round > 0; $round--) {
    $recover();
    for ($kills = 0; $kills < 20; $kills++) {
        $workers = $machines[$kills % 3]->workerPids();
        $workers && posix_kill($workers[array_rand($workers)], SIGKILL);
        $run(3);
    }
    $history->flush(fn () => $redis->phpredis()->flushAll());
    $recover();

    $redis->signal(SIGSTOP);
    $run(18);
    $redis->signal(SIGCONT);
    $recover();

    $history->lose(fn () => $redis->phpredis()->save(), fn () => $run(18), $redis->stop(...));
    $run(9);
    $settle();
    $redis->start();
    $recover();

    $settle();
    $replica = $redis->startReplica();
    $promote = function () use ($redis, $replica): void {
        $redis->phpredis()->set('mark', $mark = (string) hrtime(true));
        Wait::until(fn () => $replica->phpredis()->get('mark') === $mark, 'the replica');
        $replica->phpredis()->rawCommand('REPLICAOF', 'NO', 'ONE');
    };
    $history->lose($promote, fn () => $run(18), $redis->stop(...));
    $pointTo($redis = $replica);
    $recover();
}
$settle();

Show::values(array_slice($history->faults(0.05), 0, 3));
// Copies were in use, and the check would have seen one that was kept too long.
Show::values(count($history->faults(0.005)) > 0);
$verify = fn (Fpm $fpm) => $fpm->get($fpm->page('echo json_encode(ZM\Cache\Status::verify());'));
Show::values(array_map($verify, $machines));
?>
--EXPECT--
[]
true
["[]","[]","[]"]
