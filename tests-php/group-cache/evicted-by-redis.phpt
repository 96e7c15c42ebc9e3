--TEST--
When update() finds that Redis has evicted a record or a token, the copies of it go too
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

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$redis = $server->phpredis();
$origin = new RedisOrigin($redis, maxLag: 1000, name: 'another machine');
$elsewhere = new GroupCache('app', $origin);
$cache = new GroupCache('app', new RedisOrigin($redis, maxLag: 1000));
$increment = fn (): ?bool => $cache->update('g', 'n', fn (int $count): int => $count + 1);

foreach (['the record' => 'g:n', "the group's token" => '@/g', "the namespace's token" => '@'] as $label => $name) {
    $cache->set('g', 'n', 1);
    $origin->sync();
    Show::fact("$label; copied", $cache->get('g', 'n'), $elsewhere->get('g', 'n'), $redis->del("zm1:{pool:app}:e:$name"));
    Show::fact('  updated', $increment());
    $origin->sync();
    Show::fact('  read here and elsewhere', $cache->get('g', 'n'), $elsewhere->get('g', 'n'));
    Show::fact('  counted anew', $cache->add('g', 'n', 10), $increment(), $cache->get('g', 'n'));
}
?>
--EXPECT--
the record; copied: 1 1 1
  updated: false
  read here and elsewhere: null null
  counted anew: true true 11
the group's token; copied: 1 1 1
  updated: false
  read here and elsewhere: null null
  counted anew: true true 11
the namespace's token; copied: 1 1 1
  updated: false
  read here and elsewhere: null null
  counted anew: true true 11
