<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Php;

/** Gives every store the same memory, and each peer its fastest settings. */
final class Settings
{
    /**
     * @param int $entries How many keys to expect. Peers size their indexes by it.
     * @return array<string, mixed>
     */
    public static function forAll(int $mebibytes = 128, int $entries = 4096): array
    {
        // Yac's index comes out of the same memory: a power of two of 128-byte slots, and its default at least.
        $yacIndex = max(4, min($mebibytes >> 2, 2 ** (int) ceil(log($entries, 2)) * 128 >> 20));
        return [
            'extension' => array_filter([self::apcu(), getenv('YAC_SO'), getenv('SWOOLE_SO')]),
            'memory_limit' => -1,
            'zm_cache.memory' => "{$mebibytes}M",
            'zm_cache.light_cache.max_strlen' => 0,
            'apc.enable_cli' => 1,
            'apc.serializer' => 'default',
            'apc.shm_size' => "{$mebibytes}M",
            'apc.entries_hint' => $entries,
            'yac.enable_cli' => 1,
            'yac.keys_memory_size' => "{$yacIndex}M",
            'yac.values_memory_size' => $mebibytes - $yacIndex . 'M',
        ];
    }

    /**
     * As `forAll()`, with opcache and without Swoole, which does not run under FPM.
     *
     * @return array<string, mixed>
     */
    public static function forFpm(): array
    {
        $ini = self::forAll() + Php::opcache();
        $ini['extension'] = array_diff($ini['extension'], [getenv('SWOOLE_SO')]);
        return $ini;
    }

    public static function apcu(): string
    {
        return getenv('APCU_SO') ?: 'apcu';
    }
}
