--TEST--
An edit that Redis has missed still shows, during the outage and after it, on every machine
--EXTENSIONS--
igbinary
redis
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible('redis');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$site = new Site();
$server = new RedisServer();
$config = ['ZM_CACHE_REDIS' => $server->socket];
$first = $site->machine($config);
$second = $site->machine($config);
echo 'before: ', $first->shows(), '; ', $second->shows(), "\n";

$server->whileCutOff(function () use ($first): void {
    $first->run(Site::edit('meanwhile'));
    echo 'during: ', $first->shows(), "\n";
    echo 'Site Health: ', $first->health()['description'], "\n";
    echo 'a command: ', preg_replace('/^(?!Warning).*\n/m', '', $first->command('wp_cache_delete("key");')->stderr);
});

echo 'after: ', $first->shows(), '; ', $second->shows(), "\n";
echo 'Site Health: ', $first->health()['status'], "\n";
?>
--EXPECTF--
before: name first, post first; name first, post first
during: name meanwhile, post meanwhile
Site Health: Redis at ZM_CACHE_REDIS cannot be used: cannot connect to unix://%s: No such file or directory
a command: Warning: object-cache.php: Redis has missed changes that this command made. When it is back, run "wp cache flush".
after: name meanwhile, post meanwhile; name meanwhile, post meanwhile
Site Health: good
