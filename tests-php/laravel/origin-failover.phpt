--TEST--
With throw, the failover driver passes over the store while Redis is down
--EXTENSIONS--
mbstring
igbinary
redis
--INI--
error_log=/dev/null
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\Laravel::skipBefore(13);
?>
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$server->stop();
foreach ([false, true] as $throw) {
    $config = Laravel::overOrigin($server, ['throw' => $throw]);
    $config['cache']['stores'] += ['array' => ['driver' => 'array'], 'both' => ['driver' => 'failover', 'stores' => ['zm', 'array']]];
    Laravel::application($config);
    Show::fact('throw, put and get', $throw, Cache::store('both')->put('key', 'kept', 60), Cache::store('both')->get('key'));
}
?>
--EXPECT--
throw, put and get: false false null
throw, put and get: true true "kept"
