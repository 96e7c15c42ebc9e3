--TEST--
200,000 increments from 4 Swoole workers are exact, with workers being recycled
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessModule('SWOOLE_SO');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$socket = TempDir::create() . '/http.sock';
$server = Php::start(<<<'PHP'
    use ZM\Store\{LightCache, WorkerCache};
    $server = new Swoole\Http\Server($argv[1], 0, SWOOLE_PROCESS, SWOOLE_UNIX_STREAM);
    $server->set(['worker_num' => 4, 'max_request' => 100, 'dispatch_mode' => 1]);
    $server->on('start', fn () => print "listening\n");
    $server->on('request', function ($request, $response) use ($server) {
        for ($i = 0; $i < (int) $request->get['times']; $i++) {
            LightCache::increment('n');
            WorkerCache::add('n', 1);
        }
        $response->end(json_encode([$server->worker_id, getmypid(), LightCache::get('n'), WorkerCache::get('n')]));
    });
    $server->start();
    PHP, ['extension' => getenv('SWOOLE_SO')], [$socket]);
$server->waitForOutput('listening');

$request = function (int $times) use ($socket): array {
    $connection = stream_socket_client("unix://$socket");
    fwrite($connection, "GET /?times=$times HTTP/1.0\r\n\r\n");
    return json_decode(explode("\r\n\r\n", stream_get_contents($connection))[1]);
};
$answers = array_merge(...Fork::map(8, fn () => array_map($request, array_fill(0, 250, 100))));
Show::fact('counts', array_slice($request(0), 2));
Show::fact('workers', count(array_unique(array_column($answers, 0))));
Show::fact('recycled', count(array_unique(array_column($answers, 1))) > 4);
Show::fact('exit status', $server->stop()->status);
?>
--EXPECT--
counts: [200000,200000]
workers: 4
recycled: true
exit status: 0
