--TEST--
The page, the command and Prometheus agree once entries have expired, were cleared, or are copies that were dropped
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\StatusServer;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$redis = new RedisServer();
$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '8M'];
$fpm = new Fpm($ini + ['extension' => ['igbinary', 'redis']], workers: 1);
$fill = $fpm->page('$socket = ' . var_export($redis->socket, true) . ';' . <<<'PHP'
    $client = new Redis();
    $client->connect($socket);
    $copies = new ZM\Cache\SimpleCache('far', origin: new ZM\Cache\RedisOrigin($client));
    [$pool, $groups] = [new ZM\Cache\SimpleCache('app'), new ZM\Cache\GroupCache('site')];
    foreach (range(1, 300) as $key) {
        $pool->set("brief$key", str_repeat('x', 10_000), 1);
        $groups->set('cleared', "$key", str_repeat('x', $key));
        $copies->set("copy$key", 1);
        $copies->get("copy$key");
    }
    $groups->clearGroup('cleared');
    $copies->clear();
    $copies->get('absent');
    $pool->setMultiple(['a' => 1, 'b' => 2]);
    echo count(ZM\Cache\Status::keys('pools'));
    PHP);
$server = new StatusServer($ini);
$server->signIn();
$counts = [
    'the page' => fn () => preg_match('~<h2>Entries</h2><div class="big">(\d+)~', $server->request()->body, $found) ? (int) $found[1] : null,
    'the command' => fn () => json_decode(Php::startFile(__DIR__ . '/../../bin/zm-cache', $ini, ['status', '--json'])->wait()->output())->entries,
    'Prometheus' => fn () => (int) explode("\nzm_cache_entries ", $fpm->get($fpm->page('echo ZM\Cache\Status::prometheus();')))[1],
];
// Each gets a table that nobody has tidied.
foreach ($counts as $name => $count) {
    $listed = (int) $fpm->get($fill);
    usleep(1_100_000);
    $untidied = (int) $fpm->get($fpm->page('echo ZM\Cache\Status::counters()["entries"];'));
    Show::fact("$name: no cleared record is listed, the dead were there, and live entries", $listed <= 303, $untidied > 600, $count());
}
?>
--EXPECT--
the page: no cleared record is listed, the dead were there, and live entries: true true 4
the command: no cleared record is listed, the dead were there, and live entries: true true 4
Prometheus: no cleared record is listed, the dead were there, and live entries: true true 4
