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
Show::fact('names', $browser->texts('td.name'));
Show::fact('cookies that scripts see', $browser->evaluate('document.cookie'));
Wait::until(fn () => $browser->evaluate('document.querySelector("#reads polyline").points.length') >= 2, 'the charts');
Wait::until(fn () => $browser->texts('#hit-ratio .big, #evictions .big') === ['100.0%', '0'], 'their figures');

$click('.inner a');
for ($keys = $browser->texts('td code'); $browser->texts('a[href*=cursor]'); $keys = [...$keys, ...$browser->texts('td code')]) {
    $click('a[href*=cursor]');
}
Show::fact('keys paged', count($keys));
Show::fact('distinct', count(array_unique($keys)));
Show::fact('the way back', $browser->texts('.row > a[href*=search]'));

$browser->fill('[type=search]', 'USER.21');
$click('button.main');
$click('td .danger');
Show::fact('note', $browser->texts('.note'));
Show::fact('keys found', $browser->texts('td code'));
$click('td a');
Show::fact('an entry', $browser->texts('h2, pre'));

$browser->open("$server->url?view=keys&space=worker_cache");
$click('td a');
Show::fact('an odd key', $browser->texts('h2, pre'));
$click('.danger');
$click('td.name button');
Show::fact('a long key', $browser->texts('h2, pre') === [str_repeat('é', 2000), '"under a long key"']);
$click('nav a[href*=locks]');
Show::fact('locks', $browser->texts('td'));

$click('nav a');
$click('.inner a');
$click('.push .danger');
Show::fact('after clearing', $browser->texts('.note, section'));
Show::fact('questions asked', array_column($browser->events('Page.javascriptDialogOpening'), 'message'));
$click('header button');
Show::fact('signed out', $browser->texts('h1'));

$isForeign = fn (string $url) => !str_starts_with($url, $server->url) && !str_starts_with($url, 'data:');
$requested = array_column(array_column($browser->events('Network.requestWillBeSent'), 'request'), 'url');
$complaints = array_filter(array_column($browser->events('Log.entryAdded'), 'entry'), fn ($entry) => $entry['source'] === 'security');
Show::fact('markup from keys', $markup);
Show::fact('foreign requests', array_filter($requested, $isForeign));
Show::fact('security complaints', $complaints);
Show::fact('exceptions', $browser->events('Runtime.exceptionThrown'));
?>
--EXPECTF--
names: ["LightCache","WorkerCache","PSR pools","users","<i>\"","Offload"]
cookies that scripts see: ""
keys paged: 120
distinct: 120
the way back: ["« First page"]
note: ["Deleted 1 entry."]
keys found: ["user.211","user.212","user.213","user.214","user.215","user.216","user.217","user.218","user.219"]
an entry: ["user.211","stdClass {\n  name: \"Ann\"\n}"]
an odd key: ["\"><i>\\xFF\\x0D\\x0A","[\n  \"<i>\" => \"</pre><i>&amp;\"\n]"]
a long key: true
locks: ["<i>import","SpinLock","","process %d","with its request","Free"]
after clearing: ["Deleted 119 entries.","No key was found in PSR pools. A search covers only the key space that is chosen."]
questions asked: ["Delete user.210?","Delete \"><i>\\xFF\\x0D\\x0A?","Delete every entry of the namespace users, whatever the search shows?"]
signed out: ["zm_cache status"]
markup from keys: 0
foreign requests: []
security complaints: []
exceptions: []
