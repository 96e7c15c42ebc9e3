--TEST--
A worker keeps its connection between pages, with TLS too, and no other program or dump gets its login
--EXTENSIONS--
igbinary
redis
openssl
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible('redis');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\RedisWithTls;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$site = new Site(posts: 0);
$server = new RedisWithTls();
$admin = $server->phpredis();
$password = RedisWithTls::PASSWORD;
$urls = ['plain' => "redis://:$password@{$server->node->address}/3", 'TLS' => "rediss://:$password@127.0.0.1:$server->port/4"];
$connections = fn (): int => $admin->info('stats')['total_connections_received'];
foreach ($urls as $label => $url) {
    $machines[$label] = $machine = $site->machine(['ZM_CACHE_REDIS' => $url], ['openssl.cafile' => $server->certificate], workers: 1);
    $machine->run('wp_cache_set("key", "kept");');
    $before = $connections();
    $pages = array_unique(array_map(fn () => $machine->run('return wp_cache_get("key");'), range(1, 5)));
    Show::fact("$label, five pages and their new connections", $pages, $connections() - $before);
    $admin->rawCommand('CLIENT', 'KILL', 'TYPE', 'normal');
    Show::fact('  after Redis has closed it', $machine->run('return [wp_cache_set("key", "new"), wp_cache_get("key", force: true)];'));
    $dump = 'ob_start(); print_r($cache = $GLOBALS["wp_object_cache"]); var_dump($cache); var_export($cache); return base64_encode(ob_get_clean());';
    Show::fact('  a dump has the password', str_contains(base64_decode($machine->run($dump)), $password));
}
Show::fact('other programs in the worker', $machines['plain']->run(<<<PHP
    \$stream = pfsockopen('tcp://127.0.0.1', {$server->node->port});
    fwrite(\$stream, "DBSIZE\r\n");
    try {
        \$redis = new Redis();
        \$answer = \$redis->pconnect('127.0.0.1', {$server->node->port}) ? \$redis->dbSize() : false;
    } catch (RedisException \$error) {
        \$answer = substr(\$error->getMessage(), 0, 6);
    }
    return [substr(fgets(\$stream), 1, 6), \$answer];
    PHP));
echo 'an unknown certificate: ', $site->machine(['ZM_CACHE_REDIS' => $urls['TLS']])->health()['description'], "\n";
?>
--EXPECTF--
plain, five pages and their new connections: ["kept"] 0
  after Redis has closed it: [true,"new"]
  a dump has the password: false
TLS, five pages and their new connections: ["kept"] 0
  after Redis has closed it: [true,"new"]
  a dump has the password: false
other programs in the worker: ["NOAUTH","NOAUTH"]
an unknown certificate: Redis at ZM_CACHE_REDIS cannot be used: cannot connect to tls://%scertificate verify failed
