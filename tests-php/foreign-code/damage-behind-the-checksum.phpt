--TEST--
Packed bytes that are damaged but have the right checksum are a miss or another value, in little memory, and never a crash
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Stress;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$ini = [
    'zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '1M', 'zm_cache.zero_copy' => 0,
    'memory_limit' => '8M', 'error_log' => '/dev/null', 'log_errors' => 1,
];
echo Php::run('const ROUNDS = ' . Stress::size(short: 20_000, long: 1_000_000) . ';' . <<<'PHP'
    enum Suit { case Hearts; }
    #[AllowDynamicProperties] class Part { public $values = ['a' => [1, 'text'], 5 => []]; public $next; }
    class Packs { function __serialize() { return ['a' => 1.5]; } function __unserialize($data) {} }
    $part = new Part();
    $part->next = $part;
    $part->more = 'text';
    $rows = [$part->values, $part->values, ['a' => -1, 5 => null], array_filter([0])];
    $values = [
        'the.array' => $rows,
        'the.graph' => [$part, $rows, Suit::Hearts, new Packs(), (object) ['a' => $part], new DateTime('2026-01-01')],
    ];
    $checksum = fn (string $bytes): string => strrev(substr(hash('xxh3', $bytes, true), 4));
    $cache = new ZM\Cache\SimpleCache();
    $file = fopen(ini_get('zm_cache.shm_path'), 'r+');
    mt_srand(1);
    foreach ($values as $key => $value) {
        $cache->set($key, $value);
        $table = stream_get_contents($file, offset: 0);
        $at = strpos($table, $key) + strlen($key);
        for ($length = 1; $checksum(substr($table, $at, $length)) !== substr($table, $at + $length, 4); $length++) {
            $length < 1000 || exit('the checksum was not found');
        }
        $misses = 0;
        for ($round = 0; $round < ROUNDS; $round++) {
            $bytes = substr($table, $at, $length);
            for ($changes = mt_rand(1, 3); $changes > 0; $changes--) {
                $bytes[mt_rand(0, $length - 1)] = mt_rand(0, 1) ? chr(mt_rand(0, 255)) : $bytes[mt_rand(0, $length - 1)];
            }
            fseek($file, $at);
            fwrite($file, $bytes . $checksum($bytes));
            $read = @$cache->get($key);
            $misses += (int) ($read === null);
            // Walks all of it.
            @print_r($read, true);
            gc_collect_cycles();
        }
        echo "$key gave both misses and values: ", json_encode($misses > ROUNDS / 10 && $misses < ROUNDS * 0.99), "\n";
    }
    PHP, $ini)->output();
?>
--EXPECT--
the.array gave both misses and values: true
the.graph gave both misses and values: true
