--TEST--
With an origin, two machines have the same entries, counts, tags and locks, through either of Laravel's Redis clients
--EXTENSIONS--
mbstring
igbinary
redis
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Laravel\Store;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Status;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';
require 'Predis/autoload.php';

$server = new RedisServer();
$connections = ['phpredis' => ['host' => $server->socket, 'port' => 0], 'predis' => ['scheme' => 'unix', 'path' => $server->socket]];
foreach ($connections as $client => $connection) {
    $config = [
        'cache' => ['prefix' => $client, 'stores' => ['zm' => ['driver' => 'zm', 'origin' => 'cache', 'max_lag' => 0]]],
        'database' => ['redis' => ['client' => $client, 'options' => ['prefix' => 'app:'], 'cache' => $connection]],
    ];
    Laravel::application($config);
    Cache::putMany(['user:1' => collect(['Ann']), 'old' => 1], 600);
    Cache::tags('fruit')->put('apple', 1, 600);
    Show::values(Cache::increment('visits'), Cache::get('old'), Cache::tags('fruit')->get('apple'), Cache::lock('job', 600, 'ann')->get());
    echo Php::run(<<<'PHP'
        use Illuminate\Support\Facades\Cache;
        require $argv[1];
        require 'Predis/autoload.php';
        ZM\Cache\Test\Laravel::application(json_decode($argv[2], true));
        ZM\Cache\Test\Show::values(Cache::get('user:1')->all(), Cache::increment('visits'), Cache::add('old', 2, 60), Cache::forget('old'));
        ZM\Cache\Test\Show::values(Cache::tags('fruit')->flush(), Cache::lock('job')->get(), Cache::restoreLock('job', 'ann')->release());
        PHP, ['extension' => ['ctype', 'mbstring', 'igbinary', 'redis']], [__DIR__ . '/../support/autoload.php', json_encode($config)])->output();
    Show::values(Cache::many(['visits', 'old']), Cache::tags('fruit')->get('apple'), Cache::lock('job', 600)->get());
    Show::values(Cache::flush(), Cache::get('visits'), Cache::lock('job')->get(), Status::keys('pools'));
}
Show::outcome(fn () => (new Store(origin: new RedisOrigin($server->phpredis())))->lock('job'));
$server->stop();
Show::values(Cache::put('key', 1, 60), Cache::remember('key', 60, fn () => 'computed'));
?>
--EXPECT--
1 1 1 true
["Ann"] 2 false true
true false true
{"visits":2,"old":null} null true
true null false []
1 1 1 true
["Ann"] 2 false true
true false true
{"visits":2,"old":null} null true
true null false []
LogicException: A store with an origin needs locks that its machines share: pass a RedisStore as $locks
false "computed"
