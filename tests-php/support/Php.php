<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/**
 * Runs another PHP, without php.ini, with the extension under test. It has a table of its own.
 *
 * `$ini` maps settings to values. `extension` and `zend_extension` take a name, a path or a list of them, loaded
 * before ours; list `Php::extension()` to choose its place, or set `zm_cache` to false to leave it out.
 */
final class Php
{
    /** The path of the extension under test. */
    public static function extension(): string
    {
        return getenv('ZM_CACHE_SO') ?: dirname(__DIR__, 2) . '/target/release/libzm_cache.so';
    }

    /**
     * @param string $code Without an opening tag.
     * @param array<string, mixed> $ini
     * @param list<string> $arguments
     */
    public static function run(string $code, array $ini = [], array $arguments = []): Outcome
    {
        return self::start($code, $ini, $arguments)->wait();
    }

    /**
     * @param array<string, mixed> $ini
     * @param list<string> $arguments
     */
    public static function start(string $code, array $ini = [], array $arguments = []): Process
    {
        $file = TempDir::create() . '/script.php';
        file_put_contents($file, "<?php $code");
        return self::startFile($file, $ini, $arguments);
    }

    /**
     * @param array<string, mixed> $ini
     * @param list<string> $arguments
     */
    public static function startFile(string $file, array $ini = [], array $arguments = []): Process
    {
        return new Process([PHP_BINARY, ...self::options($ini), $file, ...$arguments]);
    }

    /**
     * The command-line options that give any SAPI these settings.
     *
     * @param array<string, mixed> $ini
     * @return list<string>
     */
    public static function options(array $ini = []): array
    {
        $file = TempDir::create() . '/php.ini';
        file_put_contents($file, self::iniText($ini));
        return ['-n', '-c', $file];
    }

    /** @param array<string, mixed> $ini */
    public static function iniText(array $ini): string
    {
        $posix = is_file(PHP_EXTENSION_DIR . '/posix.so') ? ['posix'] : [];
        $ours = ($ini['zm_cache'] ?? true) ? [self::extension()] : [];
        unset($ini['zm_cache']);
        $ini['extension'] = array_unique([...$posix, ...(array) ($ini['extension'] ?? []), ...$ours]);
        $ini += ['error_reporting' => E_ALL, 'display_errors' => 1, 'log_errors' => 0, 'html_errors' => 0];
        $ini += getenv('USE_ZEND_ALLOC') === '0' ? ['pcre.jit' => 0] : [];
        $ini += getenv('ZM_CACHE_TEST_JIT') ? self::jit() : [];
        $text = '';
        foreach ($ini as $name => $values) {
            foreach ((array) $values as $value) {
                $text .= "$name=\"" . addcslashes((string) $value, '"\\$') . "\"\n";
            }
        }
        return $text;
    }

    /**
     * Settings that turn opcache on, for files written a moment ago too.
     *
     * @return array<string, mixed>
     */
    public static function opcache(): array
    {
        // From 8.5 on it is built in.
        $loading = PHP_VERSION_ID < 80500 ? ['zend_extension' => 'opcache'] : [];
        return $loading + ['opcache.enable_cli' => 1, 'opcache.file_update_protection' => 0];
    }

    /**
     * Settings that make opcache's JIT compile nearly all code that runs.
     *
     * @return array<string, mixed>
     */
    public static function jit(): array
    {
        $eagerly = ['opcache.jit_hot_func' => 1, 'opcache.jit_hot_loop' => 1, 'opcache.jit_hot_return' => 1];
        return self::opcache() + ['opcache.jit' => 'tracing', 'opcache.jit_buffer_size' => '32M'] + $eagerly;
    }

    /** The version as Debian's file names have it, such as "8.2". */
    public static function series(): string
    {
        return PHP_MAJOR_VERSION . '.' . PHP_MINOR_VERSION;
    }
}
