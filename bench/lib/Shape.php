<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use Closure;
use DateTimeImmutable;
use RuntimeException;
use ZM\Cache\Bench\Model\Article;
use ZM\Cache\Bench\Model\Caption;
use ZM\Cache\Bench\Model\Mapping;

/** A kind of value that applications cache. Each value carries an id, by which a timed read is checked. */
enum Shape: string
{
    case Text = '100 bytes';
    case Rows10 = '10 rows';
    case Rows100 = '100 rows';
    case Rows1000 = '1,000 rows';
    case WrappedRows = '1,000 rows in one object';
    case OneObject = 'one small object';
    case Objects20 = '20 objects';
    case Objects500 = '500 objects';
    case UtcDates = '20 objects with dates in UTC';
    case LocalDates = '20 objects with local dates';
    case Mapping = 'an ORM mapping';
    case Plugins = '600 plugin definitions';

    public function make(int $id): mixed
    {
        return match ($this) {
            self::Text => str_pad("$id ", 100, '.'),
            self::Rows10 => self::rows($id, 10),
            self::Rows100 => self::rows($id, 100),
            self::Rows1000 => self::rows($id, 1000),
            self::WrappedRows => (object) ['data' => self::rows($id, 1000)],
            self::OneObject => self::articles($id, 1)[0],
            self::Objects20 => self::articles($id, 20),
            self::Objects500 => self::articles($id, 500),
            self::UtcDates => self::articles($id, 20, 'UTC'),
            self::LocalDates => self::articles($id, 20, 'Europe/Paris'),
            self::Mapping => new Mapping($id),
            self::Plugins => self::plugins($id, 600),
        };
    }

    /** An expression that finds the id in `$value`. It looks at the far end, so that no store gains by being lazy. */
    public function idCode(): string
    {
        return match ($this) {
            self::Text => '(int) $value',
            self::Rows10, self::Rows100, self::Rows1000, self::Plugins => '$value[\count($value) - 1]["id"]',
            self::WrappedRows => '$value->data[999]["id"]',
            self::OneObject, self::Mapping => '$value->id',
            self::Objects20, self::Objects500, self::UtcDates, self::LocalDates => '$value[\count($value) - 1]->id',
        };
    }

    /** @return Closure(string, int): int Nanoseconds to fetch a key's value, see that it has that id, and free it. */
    public function timedFetch(): Closure
    {
        return eval(<<<PHP
            return static function (string \$key, int \$id): int {
                \$start = hrtime(true);
                \$value = apcu_fetch(\$key);
                \$found = {$this->idCode()};
                \$value = null;
                \$elapsed = hrtime(true) - \$start;
                return \$found === \$id ? \$elapsed : throw new RuntimeException("a wrong value under \$key");
            };
            PHP);
    }

    /** Compares the whole value, which takes too long for a timed read. */
    public function check(mixed $value, int $id): void
    {
        if ($value != $this->make($id)) {
            throw new RuntimeException("value $id of '$this->value' is missing or wrong");
        }
    }

    /** @return list<array<string, mixed>> */
    private static function rows(int $id, int $count): array
    {
        $row = static fn (int $i): array => ['id' => $id, 'path' => "/items/$id/$i", 'tags' => ['web', 'auth']];
        return array_map($row, range(1, $count));
    }

    /** @return list<Article> */
    private static function articles(int $id, int $count, ?string $zone = null): array
    {
        $articles = [];
        foreach (range(1, $count) as $i) {
            $changed = $zone === null ? null : new DateTimeImmutable("2026-01-15 +$i hours $zone");
            $articles[] = new Article($id, "Article $id.$i", ['red', 'large'], $changed);
        }
        return $articles;
    }

    /** @return list<array<string, mixed>> */
    private static function plugins(int $id, int $count): array
    {
        return array_map(static fn (int $i): array => [
            'id' => $id,
            'title' => new Caption("Plugin $i"),
            'category' => new Caption('Blocks'),
            'needs' => ['system', "module$i"],
        ], range(1, $count));
    }
}
