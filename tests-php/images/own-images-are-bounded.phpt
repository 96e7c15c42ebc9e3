--TEST--
A request that reads large values and drops them keeps no more than memory_limit besides
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\Skip::underValgrind("it measures PHP's own allocator");
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(['memory_limit' => '32M', 'zm_cache.memory' => '16M'], workers: 1);
$page = $fpm->page(<<<'PHP'
    $cache = new ZM\Cache\SimpleCache();
    $private = fn () => preg_match('/RssAnon:\s+(\d+)/', file_get_contents('/proc/self/status'), $m) ? $m[1] >> 10 : 0;
    $start = $private();
    foreach (range(1, 12) as $part) {
        $cache->set("part$part", array_map(fn (int $id) => ['id' => $id, 'part' => $part], range(1, 45_000)));
    }
    $parts = array_map(fn (int $part) => $cache->get("part$part")[44_999]['part'], range(1, 12));
    echo json_encode([$parts === range(1, 12), $private() - $start < 2 * 32 + 16]);
    PHP);
Show::fact('read, and within twice the limit and one image', $fpm->get($page));
?>
--EXPECT--
read, and within twice the limit and one image: "[true,true]"
