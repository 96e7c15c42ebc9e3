--TEST--
Of two machines that add() a key, one wins, even if it has not heard of the other's clear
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
$machine = fn (string $name) => new GroupCache('app', new RedisOrigin($server->phpredis(), maxLag: 1000, name: $name));
$clearing = $machine('first');
$unaware = $machine('second');

foreach (['clearGroup' => fn () => $clearing->clearGroup('g'), 'clear' => $clearing->clear(...)] as $key => $clear) {
    $unaware->set('g', 'other', 1);
    $unaware->get('g', $key);
    $clear();
    Show::fact("added after $key", $unaware->add('g', $key, 'second'), $clearing->add('g', $key, 'first'));
    Show::fact('  read', $unaware->get('g', $key), $clearing->get('g', $key));
}
?>
--EXPECT--
added after clearGroup: true false
  read: "second" "second"
added after clear: true false
  read: "second" "second"
