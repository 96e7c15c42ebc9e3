--TEST--
On a full Redis a tag is flushed all the same, and a refused write leaves no old value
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
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
Laravel::application(Laravel::overOrigin($server, ['max_lag' => 3600]));
Cache::tags('fruit')->put('apple', 'old', 600);
Cache::put('key', 'old', 600);
Show::fact('before', [Cache::tags('fruit')->get('apple'), Cache::get('key')]);

$server->phpredis()->config('SET', 'maxmemory', '1');
Show::fact('flush and get', [Cache::tags('fruit')->flush(), Cache::tags('fruit')->get('apple')]);
Show::fact('put and get', [Cache::put('key', 'new', 600), Cache::get('key')]);
$server->phpredis()->config('SET', 'maxmemory', '0');
Show::fact('with room again', [Cache::tags('fruit')->get('apple'), Cache::get('key')]);
?>
--EXPECT--
before: ["old","old"]
flush and get: [true,null]
put and get: [false,null]
with room again: [null,null]
