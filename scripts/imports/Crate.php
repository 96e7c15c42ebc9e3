<?php

declare(strict_types=1);

namespace ZM\Cache\Lint;

use FilesystemIterator;
use RecursiveDirectoryIterator;
use RecursiveIteratorIterator;

/** Which of a Rust crate's modules import which. A module is named by its path, such as `crate::zend::call`. */
final class Crate
{
    /** @var array<string, string> The code of each module */
    private array $code = [];

    public function __construct(string $folder)
    {
        $files = new RecursiveIteratorIterator(new RecursiveDirectoryIterator($folder, FilesystemIterator::SKIP_DOTS));
        foreach ($files as $path => $file) {
            if ($file->getExtension() === 'rs' && $file->getFilename() !== 'tests.rs') {
                $name = preg_replace('~(^/lib|/mod)?\.rs$~', '', substr($path, strlen($folder)));
                $this->code['crate' . str_replace('/', '::', $name)] = self::plainCode(file_get_contents($path));
            }
        }
        ksort($this->code);
    }

    /** @return list<string> */
    public function modules(): array
    {
        return array_keys($this->code);
    }

    /** @return list<string> The modules that define what `$module` names through `crate::` or `super::` */
    public function importsOf(string $module): array
    {
        preg_match_all('~\b(?:crate|super)(?:::\w+)+~', $this->code[$module], $paths);
        $imports = array_map(fn (string $path): string => $this->definer($module, $path), $paths[0]);
        return array_values(array_unique($imports));
    }

    /** The module that defines what `$path` means in `$module`. */
    private function definer(string $module, string $path): string
    {
        foreach (explode('::', $path) as $name) {
            if ($name === 'crate') {
                $module = 'crate';
            } elseif ($name === 'super') {
                $module = substr($module, 0, strrpos($module, '::'));
            } elseif (isset($this->code["$module::$name"])) {
                $module = "$module::$name";
            } elseif ($name !== 'self') {
                $passedOn = $this->pathOfUse($module, $name);
                return $passedOn === null ? $module : $this->definer($module, $passedOn);
            }
        }
        return $module;
    }

    /** Null unless the module has `$name` from a `use`. */
    private function pathOfUse(string $module, string $name): ?string
    {
        $pattern = "~\\buse ((?:\\w+::)+)(?:$name|(\\w+) as $name);~";
        return preg_match($pattern, $this->code[$module], $use) ? $use[1] . ($use[2] ?? $name) : null;
    }

    /** Without comments and the closing test module, and with a `use` for each name of a `use a::{b, c};`. */
    private static function plainCode(string $code): string
    {
        $code = preg_replace('~^#\[cfg\(test\)\]\nmod \w+ \{$.*?^\}$~ms', '', $code);
        $code = preg_replace('~(^| )//.*~m', '', $code);
        // The innermost braces go first.
        $spread = fn (array $group): string => preg_replace('~\w[\w: ]*~', $group[1] . '$0', $group[2]);
        $split = function (array $use) use ($spread): string {
            $paths = $use[1];
            do {
                $paths = preg_replace_callback('~((?:\w+::)+)\{([^{}]*)\}~', $spread, $paths, count: $count);
            } while ($count > 0);
            return preg_replace('~\w[\w: ]*~', 'use $0;', $paths);
        };
        return preg_replace_callback('~\buse ([\w:]+\{[^;]*);~', $split, $code);
    }
}
