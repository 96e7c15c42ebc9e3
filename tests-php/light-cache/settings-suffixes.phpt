--TEST--
Sizes take PHP's K, M and G suffixes
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

$code = <<<'PHP'
    use ZM\Store\LightCache;
    $fits = fn (int $length): int => (int) LightCache::set('key', str_repeat('x', $length));
    echo LightCache::getMemoryUsage() >> 20, " MB, 2048 bytes fit: {$fits(2048)}, 2049 fit: {$fits(2049)}, ";
    echo 'stored: ', strlen(LightCache::get('key')), "\n";
    PHP;
foreach (['16777216', '16384K', '16m', '1G'] as $memory) {
    echo "$memory: ", Php::run($code, ['zm_cache.memory' => $memory, 'zm_cache.light_cache.max_strlen' => '2K'])->output();
}
?>
--EXPECT--
16777216: 16 MB, 2048 bytes fit: 1, 2049 fit: 0, stored: 2048
16384K: 16 MB, 2048 bytes fit: 1, 2049 fit: 0, stored: 2048
16m: 16 MB, 2048 bytes fit: 1, 2049 fit: 0, stored: 2048
1G: 1024 MB, 2048 bytes fit: 1, 2049 fit: 0, stored: 2048
