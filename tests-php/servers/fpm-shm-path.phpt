--TEST--
A CLI script reads and clears what FPM wrote, and entries outlive reloads under load and a kill
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '16M'];
$fpm = new Fpm($ini + Php::opcache(), workers: 4);
$fpm->get($fpm->page('(new ZM\Cache\SimpleCache("app"))->set("rows", [["id" => 1]]); ZM\Store\LightCache::set("kept", ["a"]);'));
echo 'the script reads and clears: ', Php::run('$cache = new ZM\Cache\SimpleCache("app"); echo json_encode([$cache->get("rows"), $cache->clear()]), "\n";', $ini)->output();
$look = $fpm->page('echo json_encode([(new ZM\Cache\SimpleCache("app"))->get("rows"), ZM\Store\LightCache::get("kept")]), "\n";');
echo 'FPM after that: ', $fpm->get($look);

$page = $fpm->page(<<<'PHP'
    use ZM\Store\LightCache;
    $held = LightCache::get('pair') ?? ['', md5('')];
    LightCache::set('pair', [$text = random_bytes(2000), md5($text)]);
    usleep(500);
    echo md5($held[0]) === $held[1] && LightCache::get('kept') === ['a'] ? LightCache::increment('served') : 'wrong';
    PHP);
$load = fn (): Fork => new Fork(function () use ($fpm, $page): array {
    for ($bodies = []; !LightCache::get('done'); LightCache::increment('requests')) {
        // A reload cuts off the requests in flight.
        $response = $fpm->send($page)->response();
        $response->complete && $bodies[] = $response->body;
    }
    return $bodies;
});
$clients = [$load(), $load(), $load()];
for ($reloads = 0; $reloads < 5; $reloads++) {
    $target = LightCache::get('requests') + 100;
    Wait::until(fn () => LightCache::get('requests') >= $target, 'some load');
    $fpm->reload();
}
LightCache::set('done', true);
$bodies = array_merge(...array_map(fn (Fork $client) => $client->result(), $clients));
Show::fact('a wrong value, distinct counts, crashes', in_array('wrong', $bodies, true), count(array_unique($bodies)) === count($bodies), $fpm->crashes());

$fpm->kill();
$fpm->start();
echo 'after a kill: ', $fpm->get($look);
echo 'faults: ', $fpm->get($fpm->page('echo json_encode(ZM\Cache\Status::verify());')), "\n";
?>
--EXPECT--
the script reads and clears: [[{"id":1}],true]
FPM after that: [null,["a"]]
a wrong value, distinct counts, crashes: false true []
after a kill: [null,["a"]]
faults: []
