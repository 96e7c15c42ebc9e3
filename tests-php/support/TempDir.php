<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

final class TempDir
{
    /** A new folder that is removed when this process ends. Other users may read it, as a server's workers must. */
    public static function create(?string $parent = null): string
    {
        $path = ($parent ?? sys_get_temp_dir()) . '/zm-cache-' . bin2hex(random_bytes(6));
        mkdir($path);
        chmod($path, 0755);
        Janitor::removeAtExit($path);
        return $path;
    }
}
