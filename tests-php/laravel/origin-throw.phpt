--TEST--
With throw, an outage is an exception, and a miss or a key that is present is none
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
$calls = [
    fn () => Cache::get('absent'), fn () => Cache::many(['absent']), fn () => Cache::put('key', 'text', 60),
    fn () => Cache::add('key', 2, 60), fn () => Cache::increment('key'), fn () => Cache::forget('absent'),
    fn () => Cache::tags('fruit')->get('absent'), fn () => Cache::tags('fruit')->flush(), fn () => Cache::flush(),
];
$thrown = function (array $options) use ($server, $calls): int {
    Laravel::application(Laravel::overOrigin($server, $options));
    return count(array_filter($calls, fn (Closure $call): bool => rescue(fn () => $call() && false, true, report: false)));
};
Show::fact('calls that throw while Redis is up', $thrown(['throw' => true]));
$server->stop();
Show::fact('while it is down, by default and with throw', $thrown([]), $thrown(['throw' => true]));
Show::attempt('the cause', $calls[0]);
?>
--EXPECTF--
calls that throw while Redis is up: 0
while it is down, by default and with throw: 0 9
the cause: ZM\Cache\Exception\CacheException: The cache's Redis cannot be used: %s
