<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

/** What answers the `apcu_*()` functions. All sides run the same code, each in a PHP of its own. */
enum Side: string
{
    case Ours = 'zm_cache';
    case Shipped = 'APCu as shipped';
    case Igbinary = 'APCu, igbinary';
    case Unserialized = 'APCu, default';

    /**
     * The same memory for each, and a slot in APCu for every entry.
     *
     * @param array<string, mixed> $common
     * @return array<string, array<string, mixed>> Settings by side.
     */
    public static function settings(int $mebibytes, int $entries, array $common = []): array
    {
        $ours = ['zm_cache.apcu' => 1, 'zm_cache.memory' => "{$mebibytes}M"];
        $apcu = [
            'zm_cache' => false,
            'extension' => [Settings::apcu(), 'igbinary'],
            'apc.shm_size' => "{$mebibytes}M",
            'apc.entries_hint' => $entries,
        ];
        $common += ['apc.enable_cli' => 1, 'memory_limit' => '256M'];
        return [
            self::Ours->value => array_merge_recursive($ours, $common),
            self::Shipped->value => array_merge_recursive($apcu + ['apc.serializer' => 'php'], $common),
            self::Igbinary->value => array_merge_recursive($apcu + ['apc.serializer' => 'igbinary'], $common),
            self::Unserialized->value => array_merge_recursive($apcu + ['apc.serializer' => 'default'], $common),
        ];
    }
}
