--TEST--
A write into a lent array reaches no later read, no neighbour, no other worker and no save
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\ForeignCode;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$start = 'require "' . __DIR__ . '/../support/autoload.php";
    use ZM\Cache\Test\ForeignCode; use ZM\Cache\Test\Hot; use ZM\Cache\Test\Show; use ZM\Store\LightCache;
    $cache = new ZM\Cache\SimpleCache();';
foreach ([[], ['zm_cache.shm_path' => TempDir::create() . '/table'], ['zm_cache.zero_copy' => 0]] as $more) {
    $file = TempDir::create() . '/cache.json';
    $fpm = new Fpm($more + ['zm_cache.light_cache.persistence_path' => $file] + ForeignCode::SETTINGS + Php::opcache(), workers: 1);
    $fpm->get($fpm->page($start . 'LightCache::set("config", ["timeout" => ["sec" => 2.5]], -2);
        $cache->set("object", (object) ["options" => ["sec" => 2.5]]);'));
    $write = $fpm->page($start . '
        $held = Hot::read(LightCache::get(...), "config")["timeout"];
        $object = Hot::read($cache->get(...), "object");
        ForeignCode::convertToString($held, "sec");
        ForeignCode::convertToString($object->options, "sec");
        // A copy must take a reference of its own to what was put there.
        $copy = $held;
        $copy["more"] = 1;
        unset($copy);
        $reusing = array_map(fn ($i) => str_repeat("x", $i % 7 + 1), range(0, 99));
        // Some of these come to lie in the page that was written.
        $right = 0;
        for ($i = 0; $i < 50; $i++) {
            $right += LightCache::set("next$i", [$_GET["i"], $i]) && Hot::read(LightCache::get(...), "next$i") === [$_GET["i"], $i];
        }
        Show::values($held, LightCache::get("config"), $cache->get("object"), $right);');
    echo implode(array_unique(array_map(fn ($response) => $response->text(), $fpm->getMany($write, count: 5, concurrency: 1))));
    echo $fpm->get($fpm->page($start . '
        LightCache::set("rows", range(1, 5000));
        Hot::read(LightCache::get(...), "rows");
        $before = memory_get_usage();
        $rows = LightCache::get("rows");
        echo memory_get_usage() - $before < 1000 ? "lent " : "copied ";
        Show::values(LightCache::get("config"), LightCache::get("next0"), LightCache::savePersistence(), ZM\Cache\Status::verify());'));
    echo json_encode(json_decode(file_get_contents($file))->config), ' ', count($fpm->crashes()), "\n";
}
?>
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind("it measures PHP's own allocator");
?>
--EXPECT--
{"sec":"2.5"} {"timeout":{"sec":2.5}} {"options":{"sec":2.5}} 50
lent {"timeout":{"sec":2.5}} ["4",0] true []
{"timeout":{"sec":2.5}} 0
{"sec":"2.5"} {"timeout":{"sec":2.5}} {"options":{"sec":2.5}} 50
lent {"timeout":{"sec":2.5}} ["4",0] true []
{"timeout":{"sec":2.5}} 0
{"sec":"2.5"} {"timeout":{"sec":2.5}} {"options":{"sec":2.5}} 50
copied {"timeout":{"sec":2.5}} ["4",0] true []
{"timeout":{"sec":2.5}} 0
