--TEST--
Lent values work in sessions, and outlive no request in the regex cache or a persistent connection
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$redis = new RedisServer();
$clients = is_file(PHP_EXTENSION_DIR . '/redis.so') ? ['igbinary', 'redis'] : [];
$ini = ['zm_cache.memory' => '2M', 'session.save_path' => TempDir::create(), 'extension' => $clients];
$fpm = new Fpm($ini + Php::opcache(), workers: 1);
$page = $fpm->page('require "' . __DIR__ . '/../support/autoload.php";' . <<<'PHP'
    use ZM\Store\LightCache;
    $letter = chr(97 + $_GET['i'] % 26);
    $fresh = ['pattern' => "/^$letter+$/", 'id' => "id-$letter", 'path' => $_GET['socket'], 'text' => str_repeat($letter, 999)];
    LightCache::set('key', $fresh);
    $held = ZM\Cache\Test\Hot::read(LightCache::get(...), 'key');

    session_id('fixed');
    session_start();
    $previous = $_SESSION['held'] ?? $fresh;
    $_SESSION['held'] = $held;
    define('HELD', $held);
    ini_set('user_agent', $held['text']);

    $client = class_exists('Redis') ? new Redis() : null;
    $client?->pconnect($held['path'], 0, 5.0, $held['id']);
    $client?->setOption(Redis::OPT_PREFIX, $held['id']);
    $socket = pfsockopen('unix://' . $held['path']);
    $isRight = preg_match($held['pattern'], $held['text']) === 1 && ($client?->ping() ?? true) && HELD === $fresh
        && $previous['text'] === str_repeat($previous['id'][3], 999);

    // The space is written over as soon as the request lets go of it.
    for ($i = 0; $i < 2000; $i++) {
        LightCache::set('key', [str_repeat('#', 1300)]);
    }
    echo $isRight && $held === $fresh ? 'right' : 'wrong';
    PHP);
$responses = $fpm->getMany($page, 100, 1, ['socket' => $redis->socket]);
Show::values(array_count_values(array_map(fn ($response) => $response->text(), $responses)), $fpm->crashes());
?>
--EXPECT--
{"right":100} []
