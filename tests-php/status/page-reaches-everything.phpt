--TEST--
In Chromium, every namespace, key and lock can be told apart and reached, and signing out ends a copied cookie
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Chromium::binary() ?? exit('skip chromium is not on the PATH');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Chromium;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\StatusServer;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '4M'];
Php::run(<<<'PHP'
    foreach (range(1, 25) as $number) {
        (new ZM\Cache\SimpleCache("space$number"))->setMultiple(['one' => 1, 'two' => 2, 'only' => str_repeat('x', 16 * $number)]);
    }
    $long = str_repeat('k', 300);
    foreach (['a b', 'a  b', ' a b', '  ', '\x20a b', "{$long}1$long", "{$long}2$long"] as $key) {
        ZM\Store\WorkerCache::set($key, 1);
    }
    (new ZM\Cache\Leases('jobs'))->acquire('import', 'job 7');
    PHP, $ini)->output();
[$server, $other] = [new StatusServer($ini), new StatusServer($ini)];
$browser = new Chromium();
foreach ([$server, $other] as $each) {
    $browser->open($each->url);
    $browser->fill('[type=password]', $each->password);
    $browser->click('button');
}
$browser->open($server->url);
Show::fact('namespaces, with another port signed in too', count($browser->texts('.inner a')));

$browser->click('.inner a');
$browser->fill('[type=search]', 'on');
$browser->click('button.main');
$browser->click('td a');
$browser->click('.danger');
Show::fact('after a delete from a preview', $browser->texts('td code, .push .danger'));
$browser->fill('[type=search]', '');
$browser->evaluate('document.querySelector("[name=space]").value = "worker_cache"');
$browser->click('button.main');
$keys = $browser->texts('td code');
Show::fact('keys of another space, and distinct ones', count($keys), count(array_unique($keys)), array_slice($keys, 0, 5));

$browser->call('Emulation.setDeviceMetricsOverride', ['width' => 390, 'height' => 800, 'deviceScaleFactor' => 1, 'mobile' => true]);
Show::fact('Delete is on a narrow screen', $browser->evaluate('document.querySelector("td .danger").getBoundingClientRect().right < 390'));
$browser->click('nav a[href*=locks]');
Show::fact('a lease', $browser->texts('td.name:not(.minor)'));
$server->signIn();
Show::fact('freeing it without a token', $server->request('', ['action' => 'unlock', 'kind' => 'lease'])->status);
$browser->click('td .danger');
Show::fact('freed', $browser->texts('.note, section .faint'));

preg_match('/name="token" value="(\w+)"/', $server->request()->body, $token);
$server->request('', ['action' => 'sign-out', 'token' => $token[1]]);
Show::fact('a copy of the cookie', $server->request()->status);
?>
--EXPECT--
namespaces, with another port signed in too: 25
after a delete from a preview: ["only","Clear the namespace space25"]
keys of another space, and distinct ones: 7 7 ["\\x20\\x20","\\x20a b","\\x5Cx20a b","a \\x20b","a b"]
Delete is on a narrow screen: true
a lease: ["import","job 7"]
freeing it without a token: 403
freed: ["The lock was freed.","No lock is held."]
a copy of the cookie: 403
