--TEST--
While Redis is down, reads compute, and writes and flushes say that they failed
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
Laravel::application(Laravel::overOrigin($server));
$server->stop();

Show::fact('remember', Cache::remember('key', 60, fn () => 'computed'));
Show::fact('remember with a tag', Cache::tags('fruit')->remember('key', 60, fn () => 'computed'));
Show::fact('put', Cache::put('key', 1, 60));
Show::fact('flush', Cache::flush());
Show::fact('flush of a tag', Cache::tags('fruit')->flush());
?>
--EXPECT--
remember: "computed"
remember with a tag: "computed"
put: false
flush: false
flush of a tag: false
