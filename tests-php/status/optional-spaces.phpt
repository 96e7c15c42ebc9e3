--TEST--
The key spaces apcu and origin show in Status, the command and the page once they are used, and their values are verified
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Damage;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\StatusServer;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$redis = new RedisServer();
$table = TempDir::create() . '/table';
$ini = ['zm_cache.shm_path' => $table, 'zm_cache.memory' => '2M'];
$application = fn (string $code) => Php::run(<<<PHP
    \$client = new Redis();
    \$client->connect('$redis->socket');
    \$pool = new ZM\Cache\SimpleCache('app', origin: new ZM\Cache\RedisOrigin(\$client));
    $code;
    PHP, $ini + ['extension' => ['igbinary', 'redis'], 'zm_cache.apcu' => 1, 'apc.enable_cli' => 1])->output();
$command = fn (string $line) => Php::startFile(__DIR__ . '/../../bin/zm-cache', $ini, explode(' ', $line))->wait()->stdout;
$application('ZM\Cache\Status::get()');
$server = new StatusServer($ini);
$server->signIn();
$show = fn () => Show::fact(
    'spaces in the command, in Prometheus and on the page',
    array_slice(array_keys(json_decode($command('status --json'), true)['spaces']), 4),
    substr_count($application('echo ZM\Cache\Status::prometheus()'), 'zm_cache_space_entries{'),
    preg_match_all('~<b>(APCu|Copies from Redis)</b>~', $server->request()->text()),
);

$show();
$application('apcu_fetch("absent")');
$show();
$application('apcu_store("a:1", [' . Damage::TARGET . ']); $pool->set("b", [' . Damage::TARGET . ']); $pool->get("b")');
$show();
echo strtr($command('keys'), "\t", '|'), $command('verify');
Show::fact("APCu's value", json_decode($command('get a:1 --space=apcu --json')));
Show::fact("the copy's value", json_decode($command('get b --space=origin --namespace=pool:app --json')));
Damage::inflict($table);
Show::fact('faults after damage', substr_count($command('verify'), "\n"));
Show::fact('the page says so', str_contains($server->request('?view=entry&space=apcu&key=x' . bin2hex('a:1'))->text(), 'is damaged'));
echo $command('clear --space=apcu'), $command('clear --space=origin'), $command('verify'), $application('echo count($pool->get("b"))'), "\n";
?>
--EXPECT--
spaces in the command, in Prometheus and on the page: [] 4 0
spaces in the command, in Prometheus and on the page: ["apcu"] 5 1
spaces in the command, in Prometheus and on the page: ["apcu","origin"] 6 2
apcu||a:1
origin|pool:app|b
The table is sound.
APCu's value: [6506932083879921477]
the copy's value: [6506932083879921477]
faults after damage: 2
the page says so: true
Deleted 1 entry.
Deleted 1 entry.
The table is sound.
1
