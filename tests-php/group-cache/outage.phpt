--TEST--
A change that Redis has missed clears the namespace when Redis is back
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
$redis = $server->phpredis();
$cache = new GroupCache('app', new RedisOrigin($server->phpredis(...)));
$elsewhere = new GroupCache('app', new RedisOrigin($redis, maxLag: 0, name: 'another machine'));
$changes = [
    'set' => fn () => $cache->set('g', 'k', 'new'),
    'replace' => fn () => $cache->replace('g', 'k', 'new'),
    'delete' => fn () => $cache->delete('g', 'k'),
    'clearGroup' => fn () => $cache->clearGroup('g'),
    'clear' => fn () => $cache->clear(),
];
foreach ($changes as $label => $change) {
    $cache->set('g', 'k', 'old');
    $cache->get('g', 'k');
    $redis->rawCommand('ACL', 'SETUSER', 'default', '-eval', '-evalsha');
    echo "$label, get, recover: ";
    Show::values($change(), $cache->get('g', 'k'), $cache->recover());
    $redis->rawCommand('ACL', 'SETUSER', 'default', '+@all');
    echo '  afterwards, here and elsewhere: ';
    $here = $cache->get('g', 'k');
    Wait::until(fn () => $cache->add('g', 'probe', 1), 'the cache to recover by itself');
    Show::values($here, $cache->get('g', 'k'), $elsewhere->get('g', 'k'));
}
?>
--EXPECT--
set, get, recover: false null false
  afterwards, here and elsewhere: null null null
replace, get, recover: null null false
  afterwards, here and elsewhere: null null null
delete, get, recover: null null false
  afterwards, here and elsewhere: null null null
clearGroup, get, recover: false null false
  afterwards, here and elsewhere: null null null
clear, get, recover: false null false
  afterwards, here and elsewhere: null null null
