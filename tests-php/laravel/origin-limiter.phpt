--TEST--
The rate limiter counts on this machine what Redis does not take
--EXTENSIONS--
mbstring
igbinary
redis
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Cache\RateLimiter;
use ZM\Cache\Status;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$limiter = Laravel::application($config = Laravel::overOrigin($server))->make(RateLimiter::class);
$hit = fn (string $key, int $times) => array_map(fn () => $limiter->hit($key, 600), range(1, $times));
$isLimited = fn (string $key) => $limiter->tooManyAttempts($key, 4) && $limiter->availableIn($key) <= 600;

Show::fact('hits', $hit('ann', 2));
echo Laravel::elsewhere($config, "Show::fact('another machine sees', app(Illuminate\\Cache\\RateLimiter::class)->attempts('ann'))");
$server->phpredis()->config('SET', 'maxmemory', '1');
Show::fact('full, an old key', [$hit('ann', 2), $isLimited('ann')]);
Show::fact('full, a new key', [$hit('bob', 4), $isLimited('bob')]);
$limiter->clear('ann');
Show::fact('cleared', $limiter->attempts('ann'));
$server->stop();
Show::fact('down', [$hit('eve', 4), $isLimited('eve')]);
Show::fact('an entry has no lifetime', in_array(null, array_column(Status::keys('pools'), 'expires'), true));
?>
--EXPECT--
hits: [1,2]
another machine sees: 2
full, an old key: [[3,4],true]
full, a new key: [[1,2,3,4],true]
cleared: 0
down: [[1,2,3,4],true]
an entry has no lifetime: false
