<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

require __DIR__ . '/../lib/autoload.php';

// A read-through cache of strings with mixed sizes and lifetimes, at the default size and at ten times that.
// 97% of the keys have 8 B to 8 KiB, 2.9% up to 256 KiB and 0.1% up to 4 MiB. A third last for 2 seconds, the rest for
// an hour. Keys are drawn by Zipf 0.8 from five times as many as fit, and one step in 30 deletes.
// The second half counts. The slowest write includes the scheduler's pauses.

const STEPS_PER_MEBIBYTE = 4000;
const KEYS_PER_MEBIBYTE = 1200;

$settings = [];
foreach ([128, 1280] as $mebibytes) {
    foreach ([Side::Ours, Side::Shipped] as $side) {
        $settings["$mebibytes MiB, $side->value"] = Side::settings($mebibytes, $mebibytes * 512)[$side->value];
    }
}
Report::table('microseconds a write', Isolated::map($settings, function (string $case): array {
    mt_srand(1);
    [$steps, $keys] = [(int) $case * STEPS_PER_MEBIBYTE, (int) $case * KEYS_PER_MEBIBYTE];
    [$hits, $refused, $times] = [0, 0, []];
    for ($step = 0; $step < $steps; $step++) {
        $key = (int) ((mt_rand() / mt_getrandmax() * ($keys ** 0.2 - 1) + 1) ** 5);
        $counts = $step >= $steps / 2;
        $step % 30 === 0 && apcu_delete("item.$key");
        if (apcu_exists("item.$key")) {
            $hits += (int) $counts;
            continue;
        }
        $nature = crc32(md5((string) $key));
        [$least, $powers] = $nature % 1000 < 1 ? [18, 4] : ($nature % 1000 < 30 ? [13, 5] : [3, 10]);
        $value = str_repeat('x', (int) (2 ** ($least + $powers * ($nature >> 16) / 65536)));
        $start = hrtime(true);
        $isStored = apcu_store("item.$key", $value, $nature % 3 === 0 ? 2 : 3600);
        $time = (hrtime(true) - $start) / 1e3;
        if ($counts) {
            $times[] = $time;
            $refused += (int) !$isStored;
        }
    }
    $shares = ['median' => 0.5, 'slowest in 1,000' => 0.999, 'slowest' => 1.0];
    return array_map(fn (float $share): float => Report::quantile($times, $share), $shares)
        + ['refused' => $refused, 'reads that hit, %' => 200.0 * $hits / $steps];
}));
