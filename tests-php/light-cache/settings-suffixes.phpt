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
    echo LightCache::getMemoryUsage() >> 20, ' ', $fits(2048), $fits(2049), ' ', strlen(LightCache::get('key')), "\n";
    PHP;
foreach (['16777216', '16384K', '16m', '1G'] as $memory) {
    echo Php::run($code, ['zm_cache.memory' => $memory, 'zm_cache.light_cache.max_strlen' => '2K'])->output();
}
?>
--EXPECT--
16 10 2048
16 10 2048
16 10 2048
1024 10 2048
