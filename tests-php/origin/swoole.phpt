--TEST--
Coroutines that are suspended inside their clients share one pool, and read what they wrote
--EXTENSIONS--
igbinary
redis
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessModule('SWOOLE_SO');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\RedisServer;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
echo Php::run(<<<'PHP'
    $made = $wrong = 0;
    $cache = new ZM\Cache\AtomicCache(origin: new ZM\Cache\RedisOrigin(function () use ($argv, &$made) {
        $made++;
        $client = new Redis();
        $client->connect($argv[1]);
        return $client;
    }, maxLag: 0.005));
    Swoole\Coroutine\run(function () use ($cache, &$wrong) {
        foreach (range(1, 40) as $number) {
            Swoole\Coroutine::create(function () use ($cache, $number, &$wrong) {
                for ($i = 0; $i < 25; $i++) {
                    $cache->set("own$number", $value = new ArrayObject([$number, $i]));
                    $count = $cache->increment('n');
                    $wrong += (int) ($cache->get("own$number") != $value || $cache->get('n') < $count);
                }
            });
        }
    });
    Swoole\Coroutine\run(fn () => print(json_encode([$cache->get('n'), $wrong, $made > 1 && $made <= 40])));
    PHP, ['extension' => ['igbinary', 'redis', getenv('SWOOLE_SO')]], [$server->socket])->output();
?>
--EXPECT--
[1000,0,true]
