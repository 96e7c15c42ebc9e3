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

    /** The engine's type codes. */
    public const STRING = 6;
    public const ARRAY = 7;
    private const INT = 4;

    /** Gives each `TARGET` element another type, so that its number becomes a pointer to nowhere. */
    public static function inflict(string $shmPath, int $type = self::STRING): void
    {
        [$bytes, $element] = [file_get_contents($shmPath), pack('qL', self::TARGET, self::INT)];
        if (!str_contains($bytes, $element)) {
            throw new RuntimeException("no array in $shmPath holds Damage::TARGET");
        }
        $file = fopen($shmPath, 'r+');
        for ($at = 0; ($at = strpos($bytes, $element, $at)) !== false; $at += strlen($element)) {
            fseek($file, $at + PHP_INT_SIZE);
            fwrite($file, pack('L', $type));
        }
        fclose($file);
    }
}
