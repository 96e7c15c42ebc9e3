--TEST--
Full memory gives false and names the setting; nothing is evicted, and freed space is reused
--INI--
error_log=/dev/null
zm_cache.memory=8M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$value = fn (int $i): string => str_pad("$i", 1000, '.');
$fill = function () use ($value): int {
    for ($count = 0; $count < 10_000 && LightCache::set("key$count", $value($count));) {
        $count++;
    }
    return $count;
};
$count = $fill();
Show::fact('holds over 4,000', $count > 4000);
Show::fact('holds under 8,400', $count < 8400);
Show::fact('the error names the setting', str_contains(LightCache::$last_error, 'zm_cache.memory'));
Show::fact('a larger overwrite', LightCache::set('key0', str_repeat('x', 32768)));
Show::fact('entries lost', count(array_filter(range(0, $count - 1), fn (int $i) => LightCache::get("key$i") !== $value($i))));

array_map(LightCache::unset(...), array_keys(LightCache::getAll()));
Show::fact('entries after unsetting all', LightCache::getAll());
Show::fact('holds as many again', $fill() >= 0.99 * $count);
?>
--EXPECT--
holds over 4,000: true
holds under 8,400: true
the error names the setting: true
a larger overwrite: false
entries lost: 0
entries after unsetting all: []
holds as many again: true
