<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use RuntimeException;

/**
 * Damages an entry as a stray write would, through the file of a table at `zm_cache.shm_path`.
 *
 *     LightCache::set('key', ['any', Damage::TARGET]);
 *     Damage::inflict(ini_get('zm_cache.shm_path'));
 */
final class Damage
{
    /** Put this int into an array, at any depth, to have that array damaged. */
    public const TARGET = 0x5a4d_4441_4d41_4745;

    /** Changes a bit of each `TARGET`. */
    public static function inflict(string $shmPath): void
    {
        $bytes = file_get_contents($shmPath);
        $target = pack('q', self::TARGET);
        if (!str_contains($bytes, $target)) {
            throw new RuntimeException("no array in $shmPath holds Damage::TARGET");
        }
        $file = fopen($shmPath, 'r+');
        for ($at = 0; ($at = strpos($bytes, $target, $at)) !== false; $at += strlen($target)) {
            fseek($file, $at);
            fwrite($file, pack('q', self::TARGET ^ 1));
        }
        fclose($file);
    }
}
