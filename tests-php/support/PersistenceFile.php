<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** A persistence file in a folder of its own, and scripts that use it. Each script has a table of its own. */
final class PersistenceFile
{
    /** What scripts and pages start with. */
    public const PRELUDE = 'use ZM\Store\LightCache; use ZM\Cache\Status; ';

    public readonly string $folder;
    public readonly string $path;

    public function __construct(?string $content = null)
    {
        $this->folder = TempDir::create();
        $this->path = "$this->folder/_cache.json";
        if ($content !== null) {
            $this->write($content);
        }
    }

    /**
     * @param array<string, mixed> $more Names without a dot are LightCache's settings, unless they are `extension`.
     * @return array<string, mixed>
     */
    public function ini(array $more = []): array
    {
        $ini = [];
        foreach ($more + ['persistence_path' => $this->path] as $name => $value) {
            $ini[str_contains($name, '.') || $name === 'extension' ? $name : "zm_cache.light_cache.$name"] = $value;
        }
        return $ini;
    }

    /** @param array<string, mixed> $more */
    public function start(string $code, array $more = []): Process
    {
        return Php::start(self::script($code), $this->ini($more), [$this->path]);
    }

    /**
     * Returns all that the script printed, with the folder as `DIR`. `$argv[1]` is the file's path.
     *
     * @param array<string, mixed> $more
     */
    public function run(string $code, array $more = []): string
    {
        $outcome = $this->start($code, $more)->wait();
        return $this->tidy($outcome->output() . $outcome->stderr);
    }

    /**
     * As `run()`, in a mount namespace of its own, after the shell commands `$mounts`. They start in a scratch folder,
     * and have `$folder` and `$file`. See `Skip::unlessMounts()`.
     *
     * @param array<string, mixed> $more
     */
    public function runMounted(string $mounts, string $code, array $more = []): string
    {
        $php = [PHP_BINARY, ...Php::options($this->ini($more)), '-r', self::script($code), $this->path];
        $shell = ['unshare', '--mount', 'sh', '-ec', "cd \"\$scratch\"\n$mounts\nexec \"\$@\"", 'sh', ...$php];
        $names = ['scratch' => TempDir::create(), 'folder' => $this->folder, 'file' => $this->path];
        $outcome = (new Process($shell, $names))->wait();
        return $this->tidy($outcome->output() . $outcome->stderr);
    }

    /** Runs `$code` in a request, and returns as `run()` does. */
    public function request(Fpm $fpm, string $code): string
    {
        return $this->tidy($fpm->get($fpm->page(self::PRELUDE . $code)));
    }

    /** @return array<mixed> The flat object as the framework reads it, without the reserved member. */
    public function flat(): array
    {
        $members = is_file($this->path) ? json_decode($this->text(), true, flags: JSON_THROW_ON_ERROR) : [];
        unset($members['__zm_cache__']);
        return $members;
    }

    public function text(): string
    {
        return file_get_contents($this->path);
    }

    public function write(string $content): void
    {
        file_put_contents($this->path, $content);
    }

    /** @return list<string> */
    public function listing(): array
    {
        return array_values(array_diff(scandir($this->folder), ['.', '..']));
    }

    private static function script(string $code): string
    {
        $helpers = 'use ZM\Cache\Test\{Fork, Samples, Show, Wait}; require "' . __DIR__ . '/autoload.php"; ';
        return self::PRELUDE . $helpers . $code;
    }

    private function tidy(string $output): string
    {
        $warning = '/\n?Warning: zm_cache: (.*) in \S+(?: : eval\S+ code)? on line \d+\n/';
        $output = preg_replace($warning, "Warning: $1\n", $output);
        return str_replace($this->folder, 'DIR', $output);
    }
}
