--TEST--
A Swoole server saves by itself and when it stops, and a script does not override it
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessModule('SWOOLE_SO');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Janitor;
use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

foreach ([['SWOOLE_PROCESS', 0], ['SWOOLE_BASE', 0], ['SWOOLE_PROCESS', 1]] as [$mode, $daemonize]) {
    $file = new PersistenceFile();
    $options = "[\$mode, \$daemonize] = [$mode, $daemonize];";
    $process = Php::start(PersistenceFile::PRELUDE . $options . <<<'PHP'
        LightCache::init(['persistence_path' => $argv[1], 'auto_save_interval' => 1]);
        $server = new Swoole\Http\Server("$argv[1].sock", 0, $mode, SWOOLE_UNIX_STREAM);
        $server->set(['worker_num' => 2, 'daemonize' => $daemonize, 'pid_file' => "$argv[1].pid"]);
        $server->on('request', function ($request, $response) {
            LightCache::init(['auto_save_interval' => $request->get['interval']]);
            $response->end(LightCache::increment('n', 1, -2) . ' ');
        });
        $server->start();
        PHP, ['extension' => getenv('SWOOLE_SO')], [$file->path]);
    $master = Wait::until(fn () => (int) @file_get_contents("$file->path.pid"), 'the server');
    Janitor::killAtExit($master);
    $request = function (int $interval) use ($file): string {
        $connection = Wait::until(fn () => @stream_socket_client("unix://$file->path.sock"), 'the socket');
        fwrite($connection, "GET /?interval=$interval HTTP/1.0\r\n\r\n");
        return explode("\r\n\r\n", stream_get_contents($connection))[1];
    };
    echo "$mode, daemonize $daemonize: ", $request(1);
    Wait::until($file->flat(...), 'a save');
    echo $request(0), $request(0);
    $file->run('LightCache::get("n") === 1 && LightCache::set("n", 100);');
    posix_kill($master, SIGTERM);
    Wait::untilGone($master);
    Janitor::spare($master);
    Show::values($file->flat(), $process->wait()->status);
}
?>
--EXPECT--
SWOOLE_PROCESS, daemonize 0: 1 2 3 {"n":3} 0
SWOOLE_BASE, daemonize 0: 1 2 3 {"n":3} 0
SWOOLE_PROCESS, daemonize 1: 1 2 3 {"n":3} 0
