<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use Closure;
use RuntimeException;
use Swoole\Table;

/**
 * A store under comparison. Its operations are PHP source over `$key`, `$value` and `$handle`, so that they can be
 * compiled into a loop or a page and no wrapper is timed.
 */
enum Store: string
{
    case Light = 'LightCache';
    case Worker = 'WorkerCache';
    case Simple = 'SimpleCache';
    case Apcu = 'APCu';
    case Yac = 'Yac';
    case Swoole = 'Swoole Table';

    /** @return array<string, self> Those of the given stores that this PHP has loaded, by name. */
    public static function loaded(self ...$stores): array
    {
        return array_column(array_filter($stores, static fn (self $store): bool => $store->isLoaded()), null, 'value');
    }

    public function isPeer(): bool
    {
        return in_array($this, [self::Apcu, self::Yac, self::Swoole], true);
    }

    /** The source of `$handle`. Only Swoole Table needs to know what it will hold. */
    public function openCode(int $entries = 4096, int $valueBytes = 131072): string
    {
        return match ($this) {
            self::Simple => 'new \ZM\Cache\SimpleCache()',
            self::Yac => 'new \Yac()',
            self::Swoole => '\\' . self::class . "::swooleTable($entries, $valueBytes)",
            default => 'null',
        };
    }

    public function open(int $entries = 4096, int $valueBytes = 131072): ?object
    {
        return eval("return {$this->openCode($entries, $valueBytes)};");
    }

    public function getCode(): string
    {
        return match ($this) {
            self::Light => '\ZM\Store\LightCache::get($key)',
            self::Worker => '\ZM\Store\WorkerCache::get($key)',
            self::Simple, self::Yac => '$handle->get($key)',
            self::Apcu => '\apcu_fetch($key)',
            // A table holds no PHP values, so a cache on top of it has to serialize at the least.
            self::Swoole => '(($bytes = $handle->get($key, "bytes")) === false ? false : \unserialize($bytes))',
        };
    }

    /** Reads `$keys` at once. */
    public function getManyCode(): string
    {
        return match ($this) {
            self::Simple => '$handle->getMultiple($keys)',
            self::Apcu => '\apcu_fetch($keys)',
        };
    }

    /** @param ?int $ttl Not for WorkerCache or Swoole Table, which have no deadlines. */
    public function setCode(?int $ttl = null): string
    {
        $arguments = $ttl === null ? '$key, $value' : "\$key, \$value, $ttl";
        return match ($this) {
            self::Light => "\\ZM\\Store\\LightCache::set($arguments)",
            self::Worker => "\\ZM\\Store\\WorkerCache::set($arguments)",
            self::Simple, self::Yac => "\$handle->set($arguments)",
            self::Apcu => "\\apcu_store($arguments)",
            self::Swoole => '$handle->set($key, ["bytes" => \serialize($value)])',
        };
    }

    /** @return Closure(string): mixed For what is not timed. */
    public function getter(?object $handle): Closure
    {
        return eval("return static fn (\$key) => {$this->getCode()};");
    }

    /** @return Closure(string, mixed): bool */
    public function setter(?object $handle, ?int $ttl = null): Closure
    {
        return eval("return static fn (\$key, \$value) => {$this->setCode($ttl)};");
    }

    /**
     * Stores the value under each key, and makes sure that a hit is what will be timed.
     *
     * @param list<string> $keys
     */
    public function fill(?object $handle, array $keys, mixed $value, ?int $ttl = null): void
    {
        [$get, $set] = [$this->getter($handle), $this->setter($handle, $ttl)];
        foreach ($keys as $key) {
            $set($key, $value);
        }
        foreach ($keys as $key) {
            if ($get($key) !== $value) {
                throw new RuntimeException("$this->value did not return what was stored under $key");
            }
        }
    }

    public static function swooleTable(int $entries, int $valueBytes): Table
    {
        $table = new Table($entries, 1.0);
        $table->column('bytes', Table::TYPE_STRING, $valueBytes);
        $table->create();
        return $table;
    }

    private function isLoaded(): bool
    {
        return match ($this) {
            self::Light, self::Worker => extension_loaded('zm_cache'),
            self::Simple => class_exists(\ZM\Cache\SimpleCache::class),
            default => extension_loaded($this->name),
        };
    }
}
