<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** Edits the lines of text that a table's file begins with, which newcomers go by. */
final class Identity
{
    public static function pretendAnotherLayout(string $shmPath): void
    {
        self::overwrite($shmPath, 'layout: ', '0');
    }

    /** Replaces the start of a field's value. */
    public static function overwrite(string $shmPath, string $field, string $text): void
    {
        $file = fopen($shmPath, 'r+');
        $at = strpos(fread($file, 512), "\n$field") ?: throw new \RuntimeException("$shmPath has no $field");
        fseek($file, $at + 1 + strlen($field));
        fwrite($file, $text);
        fclose($file);
    }
}
