--TEST--
A copy from Redis is no older than maxLag, although a process whose clock is ahead confirmed it
--EXTENSIONS--
igbinary
redis
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessMounts();
ZM\Cache\Test\Skip::unlessAllowed('unshare --time --fork --monotonic=2 true');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Visitor;

require __DIR__ . '/../support/autoload.php';

$server = new ZM\Cache\Test\RedisServer();
$pool = "\$redis = new Redis(); \$redis->connect('$server->socket');
    \$pool = new ZM\Cache\SimpleCache('app', origin: new ZM\Cache\RedisOrigin(\$redis, 0.5));";
$extensions = ['extension' => ['igbinary', 'redis']];
$ahead = ['unshare', '--time', '--fork', '--monotonic=2'];
foreach (['with /proc' => $ahead, 'without' => [...$ahead, ...Visitor::WITHOUT_PROC]] as $name => $wrapper) {
    $visitor = new Visitor($extensions);
    $holder = $visitor->hold();
    Php::run("$pool \$pool->set('key', 'old');", $extensions)->output();
    $confirmedAt = (float) $visitor->start("$pool \$pool->get('key'); echo microtime(true);", $wrapper)->wait()->output();
    Php::run("$pool \$pool->set('key', 'new');", $extensions)->output();
    // By the other clock, the copy would look fresh just then.
    $read = "$pool usleep((int) max(600_000, ($confirmedAt + 2.1 - microtime(true)) * 1e6)); echo \$pool->get('key');";
    Show::fact($name, $visitor->start($read)->wait()->output());
}
?>
--EXPECT--
with /proc: "new"
without: "new"
