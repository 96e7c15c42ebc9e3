--TEST--
A damaged entry is a miss, is logged once, and spoils no other
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$ini = fn () => ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '1M'];
$start = 'require "' . __DIR__ . '/../support/autoload.php";
    use ZM\Cache\Test\Damage; use ZM\Cache\Test\Show; use ZM\Store\LightCache;
    $cache = new ZM\Cache\SimpleCache();';
$outcome = Php::run($start . <<<'PHP'
    LightCache::set('bad', ['deep' => [Damage::TARGET]]);
    LightCache::set('good', [1]);
    $cache->set('object', (object) ['number' => Damage::TARGET]);
    Damage::inflict(ini_get('zm_cache.shm_path'));
    Show::values(LightCache::get('bad'), LightCache::get('bad'), LightCache::getAll(), LightCache::compareAndSwap('bad', null, 1));
    Show::values($cache->get('object', 'miss'), $cache->has('object'), count(ZM\Cache\Status::verify()));
    Show::values(LightCache::set('bad', [2]), LightCache::get('bad'));
    PHP, $ini());
echo $outcome->stdout, $outcome->stderr;
?>
--EXPECT--
null null {"good":[1]} false
"miss" false 2
true [2]
zm_cache: the entry "bad" is damaged, and reads as a miss until it is written again: its bytes are not as they were written
zm_cache: the entry "object" is damaged, and reads as a miss until it is written again: its bytes are not as they were written
