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
    Damage::inflict(ini_get('zm_cache.shm_path'), Damage::ARRAY);
    Show::values(LightCache::get('bad'), LightCache::get('bad'), LightCache::getAll(), LightCache::compareAndSwap('bad', null, 1));
    Show::values($cache->get('object', 'miss'), $cache->has('object'), count(ZM\Cache\Status::verify()));
    Show::values(LightCache::set('bad', [2]), LightCache::get('bad'));
    PHP, $ini());
echo $outcome->stdout, $outcome->stderr;

// Any one word of an image may be spoilt. The read may give another value, but it must not crash.
echo Php::run($start . <<<'PHP'
    class Part { public $values = ['a' => [1, 'text'], 5 => []]; public ?Part $next = null; }
    $object = new Part();
    $object->next = $object;
    $file = fopen(ini_get('zm_cache.shm_path'), 'r+');
    stream_set_read_buffer($file, 0);
    mt_srand(1);
    foreach (['the.array' => $object->values, 'the.graph' => [$object, new DateTime('2026-01-01')]] as $key => $value) {
        $cache->set($key, $value);
        $at = strpos(stream_get_contents($file, offset: 0), $key) + 16;
        $size = array_column(ZM\Cache\Status::keys('pools'), 'memory', 'key')[$key] - 56;
        [$image, $misses] = [stream_get_contents($file, $size, $at), 0];
        for ($offset = 0; $offset < $size; $offset += 4) {
            foreach ([pack('L', mt_rand()), pack('L', mt_rand(0, 80)), substr($image, mt_rand(0, intdiv($size, 4) - 1) * 4, 4)] as $word) {
                fseek($file, $at);
                fwrite($file, substr_replace($image, $word, $offset, 4));
                $misses += (int) (@$cache->get($key) === null);
            }
        }
        echo $misses > $size / 4 ? 'noticed ' : "only $misses ";
    }
    PHP, $ini() + ['zm_cache.zero_copy' => 0, 'error_log' => '/dev/null', 'log_errors' => 1])->output();
?>
--EXPECT--
null null {"good":[1]} false
"miss" false 2
true [2]
zm_cache: the entry "bad" is damaged, and reads as a miss until it is written again: an element points astray
zm_cache: the entry "object" is damaged, and reads as a miss until it is written again: an element points astray
noticed noticed
