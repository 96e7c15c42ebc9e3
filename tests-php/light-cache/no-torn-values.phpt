--TEST--
A reader sees whole values, in the order written, while another process overwrites them
--INI--
zm_cache.memory=8M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$value = fn (int $n): array|string => $n % 2 ? [$n, str_repeat(chr($n % 256), $n % 3000)] : str_pad("$n", $n % 700, '.');
LightCache::set('key', $value(0));
$writer = new Fork(function () use ($value): never {
    for ($n = 1;; $n++) {
        LightCache::set('key', $value($n));
    }
});
for ($faults = $latest = $reads = 0; ($reads < 200_000 || $latest < 200_000) && $faults === 0; $reads++) {
    $read = LightCache::get('key');
    $n = is_array($read) ? $read[0] : (int) $read;
    $faults += (int) ($read !== $value($n) || $n < $latest);
    $latest = $n;
}
Show::fact('torn or stale reads', $faults);
Show::fact("the writer's status", $writer->kill());
?>
--EXPECT--
torn or stale reads: 0
the writer's status: 137
