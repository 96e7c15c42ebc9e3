<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** For a phpt file's SKIPIF section. */
final class Skip
{
    public static function unlessRoot(): void
    {
        if (posix_geteuid() !== 0) {
            exit('skip needs root, to run workers as another user');
        }
    }

    public static function unlessThreadSafe(): void
    {
        if (!PHP_ZTS) {
            exit('skip needs a thread-safe PHP: see make test-zts');
        }
    }

    public static function unlessApache(): void
    {
        if (!is_file(Apache::module())) {
            exit('skip this PHP has no module for Apache');
        }
    }

    public static function unlessMounts(): void
    {
        exec('unshare --mount mount -t tmpfs none /tmp 2>&1', $output, $status);
        if ($status !== 0) {
            exit('skip needs a mount namespace of its own');
        }
    }

    /** @param string $command Such as `unshare --time true`. */
    public static function unlessAllowed(string $command): void
    {
        exec("$command 2>&1", $output, $status);
        if ($status !== 0) {
            exit("skip needs `$command` to work");
        }
    }

    public static function underValgrind(string $reason): void
    {
        if (getenv('USE_ZEND_ALLOC') === '0') {
            exit("skip $reason");
        }
    }

    /** @param string $variable Names a module that Debian lacks, such as `SWOOLE_SO`. */
    public static function unlessModule(string $variable): void
    {
        if (!getenv($variable)) {
            exit("skip $variable is not set");
        }
    }
}
