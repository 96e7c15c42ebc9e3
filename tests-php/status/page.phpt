--TEST--
The status page shows nothing without its password, changes nothing without POST and a token, and names settings
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\StatusServer;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$page = dirname(__DIR__, 2) . '/share/zm_cache/status.php';
$folder = TempDir::create();
$ini = ['zm_cache.shm_path' => "$folder/table", 'zm_cache.memory' => '2M'];
Php::run('ZM\Store\LightCache::set("secret", 1); (new ZM\Cache\SimpleCache("app"))->set("a", 1);', $ini)->output();
$entries = fn () => (int) Php::run('echo ZM\Cache\Status::get()["entries"];', $ini)->output();
$gist = fn ($response) => [$response->status, preg_match('~<h1>(.*?)</h1>~', $response->body, $title) ? $title[1] : $response->body];
$warnings = fn ($response) => preg_match_all('~role="alert">(.*?)</p>~', $response->body, $found) ? $found[1] : [];

echo "under FPM\n";
$fpm = new Fpm($ini, workers: 1);
$ask = fn (string $code) => $gist($fpm->send($fpm->page("$code; require '$page';"), ['view' => 'counters'])->response());
Show::values($ask(''), $ask('const ZM_CACHE_STATUS_PASSWORD = ""'), $ask('const ZM_CACHE_STATUS_PASSWORD = "pw"'));
$fpm = new Fpm($ini, workers: 1, pool: ['env[ZM_CACHE_STATUS_PASSWORD]' => 'pw']);
Show::values($gist($fpm->send($page)->response()));
$fpm->stop();

echo "signing in\n";
$server = new StatusServer($ini + ['log_errors' => 1, 'error_log' => "$folder/errors"]);
foreach (['', '?view=counters', '?view=keys', 'status.php', "?action=sign-in&password=$server->password"] as $address) {
    Show::values($gist($server->request($address)));
}
Show::values($warnings($server->request('', ['action' => 'sign-in', 'password' => 'wrong'])));
$server->signIn();
$overview = $server->request();
Show::values($gist($overview), $warnings($overview), str_contains($overview->headers, "Content-Security-Policy: default-src 'none';"));
Show::values(array_keys($server->request('?view=counters')->json()), $server->request('?view=entry&space=pools&key=x00')->status);
Show::values($gist($server->request('?view=keys&space[]=1&cursor=-5&namespace=xz&search=%FF')), $server->request('?view=keys&cursor=1e99')->status);
$earlier = $server->cookie;
$server->cookie = str_replace('=', '=1', $earlier);
Show::values($gist($server->request()));
$server->cookie = "zm_cache_status=1-0." . hash_hmac('sha256', 'visit 1-0', $server->password);
Show::values($gist($server->request()));

echo "changing\n";
$tokenOf = fn ($response) => preg_match('/name="token" value="(\w+)"/', $response->body, $match) ? $match[1] : null;
$server->signIn();
$clear = ['action' => 'clear', 'space' => 'pools', 'token' => $tokenOf($server->request())];
$server->request('?' . http_build_query($clear));
foreach ([['token' => null], ['token' => $tokenOf($overview)], ['namespace' => 'app'], ['space' => 'moon'], ['action' => 'delete']] as $fault) {
    Show::values($gist($server->request('', $fault + $clear)), $entries());
}
Show::values($server->request('', $clear)->status, $entries());

echo "warnings\n";
Php::run(<<<'PHP'
    $cache = new ZM\Cache\SimpleCache();
    array_map(fn ($i) => $cache->set("key$i", str_repeat('x', 1000)), range(1, 3000));
    for ($i = 0; ZM\Store\LightCache::set("key$i", str_repeat('x', 1000)); $i++);
    PHP, $ini)->output();
Php::run("ZM\Store\LightCache::init(['persistence_path' => '$folder/cache.json']); mkdir('$folder/cache.json');
    ZM\Store\LightCache::unset('key1'); ZM\Store\LightCache::set('kept', 1, -2); ZM\Store\LightCache::savePersistence();", $ini);
foreach ($warnings($server->request()) as $warning) {
    preg_match_all('~<code>zm_cache\.(.*?)</code>~', $warning, $settings);
    Show::values(strtok(preg_replace('/\d[\d,.]*/', 'N', $warning), '.'), $settings[1]);
}

echo "serve\n";
$port = parse_url($server->url, PHP_URL_PORT);
$second = Php::startFile(__DIR__ . '/../../bin/zm-cache', $ini, ['serve', "--port=$port"])->wait();
Show::values($second->status, str_contains($second->stderr, "choose another --port\n"));
putenv('ZM_CACHE_STATUS_PASSWORD=my own');
$other = new StatusServer($ini + ['disable_functions' => 'pcntl_exec']);
Show::values($other->password, $other->request('', ['action' => 'sign-in', 'password' => 'my own'])->status);
Show::values(preg_match('/Warning|Notice|Deprecated|Fatal/', (string) @file_get_contents("$folder/errors")));
?>
--EXPECT--
under FPM
[403,"This page needs a password"] [403,"This page needs a password"] [403,"zm_cache status"]
[403,"zm_cache status"]
signing in
[403,"zm_cache status"]
[403,"zm_cache status"]
[403,"zm_cache status"]
[403,"zm_cache status"]
[403,"zm_cache status"]
["That is not the password."]
[200,"zm_cache"] [] true
["hits","misses","evictions","seconds"] 404
[200,"zm_cache"] 200
[403,"zm_cache status"]
[403,"zm_cache status"]
changing
[403,"Nothing was changed"] 2
[403,"Nothing was changed"] 2
[400,"Nothing was changed"] 2
[400,"Nothing was changed"] 2
[400,"Nothing was changed"] 2
303 1
warnings
"The last save failed" ["light_cache.persistence_path"]
"N write was refused" ["memory","light_cache.max_strlen","light_cache.size"]
"The table is full, and N entries were evicted" ["memory"]
"LightCache and WorkerCache take N% of the table, and are never evicted" ["memory"]
serve
1 true
"" 303
0
