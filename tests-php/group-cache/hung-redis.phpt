--TEST--
While Redis hangs, GroupCache does not wait for it at each call
--EXTENSIONS--
igbinary
redis
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\GroupCache;
use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$tries = 0;
$cache = new GroupCache('app', new RedisOrigin(function () use ($server, &$tries): Redis {
    $tries++;
    $redis = $server->phpredis();
    // Longer than the pause between tries.
    $redis->setOption(Redis::OPT_READ_TIMEOUT, 1.1);
    return $redis;
}));
$server->signal(SIGSTOP);
for ($round = 0; $round < 100 && $tries < 20; $round++) {
    $cache->set('g', 'k', 1);
    $cache->add('g', 'other', 1);
    $cache->get('g', 'k');
}
Show::fact('rounds of calls before the 20th try', $round);
$server->signal(SIGCONT);
Wait::until($cache->recover(...), 'Redis to answer');
Show::fact('a write afterwards', $cache->set('g', 'k', 1));
?>
--EXPECT--
rounds of calls before the 20th try: 100
a write afterwards: true
