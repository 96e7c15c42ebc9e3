<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../lib/autoload.php';

// Data that was not made for a benchmark: Debian's iso-codes, and the JSON files of WordPress's blocks and themes.
// A PHP-FPM request writes 1,000 entries and reads each once, so no read finds anything prepared.
// The sides take turns. Microseconds for one call, as the median of 15 requests, and the bytes of one entry.

const WARM_UP_REQUESTS = 2;
const REQUESTS = 15;
const PAGE = <<<'PHP'
    $texts = unserialize(file_get_contents($_GET['samples']));
    $value = fn (int $number): array => unserialize($texts[$number % count($texts)]);
    apcu_clear_cache();
    [$free, $writing, $reading] = [apcu_sma_info(true)['avail_mem'], 0, 0];
    for ($number = 0; $number < 1000; $number++) {
        [$written, $start] = [$value($number), hrtime(true)];
        apcu_store("item.$number", $written) || throw new RuntimeException('refused');
        $writing += hrtime(true) - $start;
    }
    for ($number = 0; $number < 1000; $number++, $read = null) {
        $start = hrtime(true);
        $read = apcu_fetch("item.$number");
        $reading += hrtime(true) - $start;
        $read === $value($number) || throw new RuntimeException('a wrong value');
    }
    $bytes = ($free - apcu_sma_info(true)['avail_mem']) / 1000;
    echo json_encode(['write' => $writing / 1e6, 'read' => $reading / 1e6, 'bytes' => $bytes]);
    PHP;

$json = fn (string $file): array => json_decode(file_get_contents($file), true);
$iso = fn (string $standard): array => $json("/usr/share/iso-codes/json/iso_$standard.json")[$standard];
$wordpress = getenv('WORDPRESS_DIR') ?: __DIR__ . '/../../target/wordpress';
$kinds = [
    'one row' => $iso('3166-1'),
    '20 rows' => array_chunk($iso('639-3'), 20),
    'a map of 200 names' => array_chunk(array_column($iso('3166-2'), 'name', 'code'), 200, true),
    'a block definition' => array_map($json, glob("$wordpress/wp-includes/blocks/*/block.json")),
    'a theme definition' => array_map($json, glob("$wordpress/wp-content/themes/*/theme.json")),
];
$servers = array_map(fn (array $ini): Fpm => new Fpm($ini, workers: 1), Side::settings(128, 4096, Php::opcache()));
$pages = array_map(fn (Fpm $fpm): string => $fpm->page(PAGE), $servers);
$file = TempDir::create() . '/samples';

$rows = [];
foreach ($kinds as $kind => $values) {
    file_put_contents($file, serialize(array_map(serialize(...), $values)));
    $samples = [];
    for ($request = 0; $request < WARM_UP_REQUESTS + REQUESTS; $request++) {
        foreach ($servers as $side => $fpm) {
            foreach (json_decode($fpm->get($pages[$side], ['samples' => $file]), true) as $what => $figure) {
                $samples[$what][$side][] = $figure;
            }
        }
    }
    $median = fn (array $figures): float => Report::median(array_slice($figures, WARM_UP_REQUESTS));
    foreach ($samples as $what => $sides) {
        $rows["$kind: $what"] = array_map($median, $sides);
    }
}
Report::table('', Score::rows($rows));
