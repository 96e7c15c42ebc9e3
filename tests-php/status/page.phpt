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

$fpm = new Fpm($ini, workers: 1);
$ask = fn (string $code) => $gist($fpm->send($fpm->page("$code; require '$page';"), ['view' => 'counters'])->response());
Show::fact('no password', $ask(''));
Show::fact('an empty one', $ask('const ZM_CACHE_STATUS_PASSWORD = ""'));
Show::fact('not signed in', $ask('const ZM_CACHE_STATUS_PASSWORD = "pw"'));
$fpm = new Fpm($ini, workers: 1, pool: ['env[ZM_CACHE_STATUS_PASSWORD]' => 'pw']);
Show::fact('a password in the environment', $gist($fpm->send($page)->response()));
$fpm->stop();

$server = new StatusServer($ini + ['log_errors' => 1, 'error_log' => "$folder/errors"]);
$addresses = [
    'overview' => '',
    'counters' => '?view=counters',
    'keys' => '?view=keys',
    'the file' => 'status.php',
    'signing in by GET' => "?action=sign-in&password=$server->password",
];
foreach ($addresses as $name => $address) {
    Show::fact("a stranger, $name", $gist($server->request($address)));
}
Show::fact('a wrong password', $warnings($server->request('', ['action' => 'sign-in', 'password' => 'wrong'])));
$server->signIn();
$overview = $server->request();
Show::fact('signed in', $gist($overview));
Show::fact('warnings', $warnings($overview));
Show::fact('has a content policy', str_contains($overview->headers, "Content-Security-Policy: default-src 'none';"));
Show::fact('counters', array_keys($server->request('?view=counters')->json()));
Show::fact('an absent entry', $server->request('?view=entry&space=pools&key=x00')->status);
Show::fact('odd arguments', $gist($server->request('?view=keys&space[]=1&cursor=-5&namespace=xz&search=%FF')));
Show::fact('a huge cursor', $server->request('?view=keys&cursor=1e99')->status);
$earlier = $server->cookie;
$server->cookie = str_replace('=', '=1', $earlier);
Show::fact('a changed cookie', $gist($server->request()));
$server->cookie = strtok($earlier, '=') . '=1-0.' . hash_hmac('sha256', 'visit 1-0', $server->password);
Show::fact('an old cookie', $gist($server->request()));

$tokenOf = fn ($response) => preg_match('/name="token" value="(\w+)"/', $response->body, $match) ? $match[1] : null;
$server->signIn();
$clear = ['action' => 'clear', 'space' => 'pools', 'token' => $tokenOf($server->request())];
$server->request('?' . http_build_query($clear));
foreach ([['token' => null], ['token' => $tokenOf($overview)], ['namespace' => 'app'], ['space' => 'moon'], ['action' => 'delete']] as $fault) {
    $field = key($fault);
    Show::fact("with a bad $field", $gist($server->request('', $fault + $clear)), $entries());
}
Show::fact('with the token', $server->request('', $clear)->status, $entries());

Php::run(<<<'PHP'
    $cache = new ZM\Cache\SimpleCache();
    array_map(fn ($i) => $cache->set("key$i", str_repeat('x', 1000)), range(1, 3000));
    for ($i = 0; ZM\Store\LightCache::set("key$i", str_repeat('x', 1000)); $i++);
    PHP, $ini)->output();
Php::run("ZM\Store\LightCache::init(['persistence_path' => '$folder/cache.json']); mkdir('$folder/cache.json');
    ZM\Store\LightCache::unset('key1'); ZM\Store\LightCache::set('kept', 1, -2); ZM\Store\LightCache::savePersistence();", $ini);
foreach ($warnings($server->request()) as $warning) {
    preg_match_all('~<code>zm_cache\.(.*?)</code>~', $warning, $settings);
    Show::fact('warning and its settings', strtok(preg_replace('/\d[\d,.]*/', 'N', $warning), ':,'), $settings[1]);
}

$port = parse_url($server->url, PHP_URL_PORT);
$second = Php::startFile(__DIR__ . '/../../bin/zm-cache', $ini, ['serve', "--port=$port"])->wait();
Show::fact('on a port in use', $second->status);
Show::fact('says so', str_contains($second->stderr, "choose another --port\n"));
putenv('ZM_CACHE_STATUS_PASSWORD=my own');
$other = new StatusServer($ini + ['disable_functions' => 'pcntl_exec']);
Show::fact('password shown', $other->password);
Show::fact("signing in with one's own", $other->request('', ['action' => 'sign-in', 'password' => 'my own'])->status);
Show::fact('errors logged', preg_match('/Warning|Notice|Deprecated|Fatal/', (string) @file_get_contents("$folder/errors")));
?>
--EXPECT--
no password: [403,"This page needs a password"]
an empty one: [403,"This page needs a password"]
not signed in: [403,"zm_cache status"]
a password in the environment: [403,"zm_cache status"]
a stranger, overview: [403,"zm_cache status"]
a stranger, counters: [403,"zm_cache status"]
a stranger, keys: [403,"zm_cache status"]
a stranger, the file: [403,"zm_cache status"]
a stranger, signing in by GET: [403,"zm_cache status"]
a wrong password: ["That is not the password."]
signed in: [200,"zm_cache"]
warnings: []
has a content policy: true
counters: ["hits","misses","evictions","seconds"]
an absent entry: 404
odd arguments: [200,"zm_cache"]
a huge cursor: 200
a changed cookie: [403,"zm_cache status"]
an old cookie: [403,"zm_cache status"]
with a bad token: [403,"Nothing was changed"] 2
with a bad token: [403,"Nothing was changed"] 2
with a bad namespace: [400,"Nothing was changed"] 2
with a bad space: [400,"Nothing was changed"] 2
with a bad action: [400,"Nothing was changed"] 2
with the token: 303 1
warning and its settings: "LightCache" ["shm_path"]
warning and its settings: "The last save failed" ["light_cache.persistence_path"]
warning and its settings: "N min ago" ["memory"]
warning and its settings: "LightCache and WorkerCache take N% of the table" ["memory"]
on a port in use: 1
says so: true
password shown: ""
signing in with one's own: 303
errors logged: 0
