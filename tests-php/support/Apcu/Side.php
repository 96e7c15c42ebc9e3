<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Apcu;

/** Settings, as `Php` takes them, under which either this extension or APCu provides `apcu_*`. */
final class Side
{
    /**
     * @param list<string> $extensions Others to load, unless they are built in.
     * @return array<string, mixed>
     */
    public static function ours(array $extensions = []): array
    {
        return ['zm_cache.apcu' => 1, 'apc.enable_cli' => 1, 'extension' => self::shared($extensions)];
    }

    /**
     * @param list<string> $extensions
     * @return array<string, mixed>
     */
    public static function real(array $extensions = []): array
    {
        $extensions = [...self::shared($extensions), self::realModule()];
        return ['zm_cache' => false, 'apc.enable_cli' => 1, 'extension' => $extensions];
    }

    /** The distribution's APCu, unless `APCU_SO` names another. */
    public static function realModule(): string
    {
        return getenv('APCU_SO') ?: PHP_EXTENSION_DIR . '/apcu.so';
    }

    /** For a SKIPIF section. */
    public static function skipWithoutReal(): void
    {
        if (!is_file(self::realModule())) {
            exit('skip APCu is not installed for this PHP');
        }
    }

    /**
     * @param list<string> $names
     * @return list<string>
     */
    private static function shared(array $names): array
    {
        return array_values(array_filter($names, static fn ($name) => is_file(PHP_EXTENSION_DIR . "/$name.so")));
    }
}
