--TEST--
In Chromium, the status page draws its charts, pages and searches keys, shows any bytes as text, and deletes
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
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '4M'];
$application = Php::start(<<<'PHP'
    $users = new ZM\Cache\SimpleCache('users');
    $users->setMultiple(array_fill_keys(array_map(fn ($i) => "user.$i", range(100, 219)), (object) ['name' => 'Ann']));
    (new ZM\Cache\SimpleCache('<i>"'))->set('a', 1);
    ZM\Store\WorkerCache::set("\"><i>\xff\r\n", ['<i>' => '</pre><i>&amp;']);
    ZM\Store\WorkerCache::set(str_repeat('é', 2000), 'under a long key');
    ZM\Store\Lock\SpinLock::lock('<i>import');
    echo "ready\n";
    while (true) {
        $users->get('user.100');
        usleep(10_000);
    }
    PHP, $ini);
$application->waitForOutput('ready');
$server = new StatusServer($ini);
$browser = new Chromium();
$markup = 0;
$click = function (string $selector) use ($browser, &$markup): void {
    $browser->click($selector);
    $markup += count($browser->texts('i'));
};

$browser->open($server->url);
$browser->fill('[type=password]', $server->password);
$click('button');
Show::values($browser->texts('td.name'), $browser->evaluate('document.cookie'));
Wait::until(fn () => $browser->evaluate('document.querySelector("#reads polyline").points.length') >= 2, 'the charts');
Wait::until(fn () => $browser->texts('#hit-ratio .big, #evictions .big') === ['100.0%', '0'], 'their figures');

echo "paging\n";
$click('.inner a');
for ($keys = $browser->texts('td code'); $browser->texts('a[href*=cursor]'); $keys = [...$keys, ...$browser->texts('td code')]) {
    $click('a[href*=cursor]');
}
Show::values(count($keys), count(array_unique($keys)), $browser->texts('a[href*=search]'));

echo "searching\n";
$browser->fill('[type=search]', 'USER.21');
$click('button.main');
$click('td .danger');
Show::values($browser->texts('.note'), $browser->texts('td code'));
$click('td a');
Show::values($browser->texts('h2, pre'));

echo "odd keys\n";
$browser->open("$server->url?view=keys&space=worker_cache");
$click('td a');
Show::values($browser->texts('h2, pre'));
$click('.danger');
$click('td.name button');
Show::values($browser->texts('h2, pre') === [str_repeat('é', 2000), '"under a long key"']);
$click('nav a[href*=locks]');
Show::values($browser->texts('td'));

echo "clearing\n";
$click('nav a');
$click('.inner a');
$click('.push .danger');
Show::values($browser->texts('.note, section'), array_column($browser->events('Page.javascriptDialogOpening'), 'message'));
$click('header button');
Show::values($browser->texts('h1'));

$isForeign = fn (string $url) => !str_starts_with($url, $server->url) && !str_starts_with($url, 'data:');
$requested = array_column(array_column($browser->events('Network.requestWillBeSent'), 'request'), 'url');
$complaints = array_filter(array_column($browser->events('Log.entryAdded'), 'entry'), fn ($entry) => $entry['source'] === 'security');
Show::values($markup, array_filter($requested, $isForeign), $complaints, $browser->events('Runtime.exceptionThrown'));
?>
--EXPECT--
["LightCache","WorkerCache","PSR pools","users","<i>\"","Offload"] ""
paging
120 120 ["« First page"]
searching
["Deleted 1 entry."] ["user.211","user.212","user.213","user.214","user.215","user.216","user.217","user.218","user.219"]
["user.211","stdClass {\n  name: \"Ann\"\n}"]
odd keys
["\"><i>\\xFF\\x0D\\x0A","[\n  \"<i>\" => \"</pre><i>&amp;\"\n]"]
true
["<i>import","SpinLock","","with its request"]
clearing
["Deleted 119 entries.","No key was found."] ["Delete user.210?","Delete \"><i>\\xFF\\x0D\\x0A?","Delete every entry of the namespace users, whatever the search shows?"]
["zm_cache status"]
0 [] [] []
