<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use Closure;
use DateTimeImmutable;
use ZM\Cache\Test\Samples;

/** What one request does with the cache. Its code runs in the FPM workers, so it is not timed through any wrapper. */
final class Workload
{
    /**
     * @param 'read'|'batch'|'write' $action
     * @param int $stored How many keys the cache holds.
     * @param int $used How many of them one request picks at random.
     * @param Closure(int): mixed $value The value of the key with that number.
     * @param string $probe An expression over `$value` that gives that number back.
     */
    private function __construct(
        public readonly string $action,
        public readonly int $stored,
        public readonly int $used,
        public readonly Closure $value,
        public readonly string $probe,
    ) {
    }

    /** @return array<string, self> */
    public static function all(): array
    {
        $string = static fn (int $n): string => str_pad("$n ", 100, '.');
        $rows = static fn (int $count): Closure => static fn (int $n): array => ['n' => $n] + Samples::rows($count);
        $entities = static fn (int $count, ?string $zone): Closure => static fn (int $n): array => array_map(
            static fn (int $i): Entity => new Entity(
                $n,
                "Entity $n.$i",
                ['red', 'large'],
                $zone ? new DateTimeImmutable("2026-01-15 +$i hours $zone") : null,
            ),
            range(1, $count),
        );
        [$plain, $dated, $many] = [$entities(20, null), $entities(20, 'Europe/Paris'), $entities(500, null)];
        $tree = static fn (int $n): Entity => new Entity($n, "Table $n", [$plain($n), Samples::rows(10)]);
        $single = static fn (int $n): Entity => $entities(1, null)($n)[0];
        $wrapped = static fn (int $n): object => (object) ['data' => $rows(1000)($n), 'expires' => 0];
        return [
            'read 200 of 50,000 strings' => new self('read', 50_000, 200, $string, '(int) $value'),
            'the same in one batch' => new self('batch', 50_000, 200, $string, '(int) $value'),
            'read 30 arrays of 10 rows' => new self('read', 1000, 30, $rows(10), '$value["n"]'),
            'read 500 arrays of 10 rows' => new self('read', 1000, 500, $rows(10), '$value["n"]'),
            'read 4 arrays of 1,000 rows' => new self('read', 16, 4, $rows(1000), '$value["n"]'),
            'read 30 trees of 21 objects' => new self('read', 200, 30, $tree, '$value->number'),
            'read a list of 500 objects' => new self('read', 16, 1, $many, '$value[499]->number'),
            'read 10 lists of 20 dated objects' => new self('read', 200, 10, $dated, '$value[19]->number'),
            'read 1,000 rows in one object' => new self('read', 16, 1, $wrapped, '$value->data["n"]'),
            'read one small object' => new self('read', 200, 1, $single, '$value->number'),
            'write 50 strings' => new self('write', 50_000, 50, $string, '(int) $value'),
            'write 10 arrays of 10 rows' => new self('write', 1000, 10, $rows(10), '$value["n"]'),
            'write 5 trees of 21 objects' => new self('write', 200, 5, $tree, '$value->number'),
            'write 5 lists of 20 dated objects' => new self('write', 200, 5, $dated, '$value[19]->number'),
        ];
    }

    /** The code of a page that stores every key with `?fill`, and else prints the nanoseconds of one request's work. */
    public static function page(string $name, Store $store): string
    {
        $workload = self::all()[$name];
        [$get, $set] = [$store->getCode(), $store->setCode(3600)];
        $key = '$key = "page.' . crc32($name) . '.$n"';
        $work = match ($workload->action) {
            'read' => "foreach (\$numbers as \$n) { $key; \$value = $get;
                \$right += $workload->probe === \$n; } \$value = null;",
            'batch' => "foreach (\$numbers as \$n) { $key; \$numberOf[\$key] = \$n; } \$keys = array_keys(\$numberOf);
                foreach ({$store->getManyCode()} as \$key => \$value) {
                \$right += $workload->probe === \$numberOf[\$key]; }",
            'write' => "foreach (\$values as \$n => \$value) { $key; \$right += $set; }",
        };
        $values = $workload->action === 'write' ? 'array_map($make, $numbers)' : '[]';
        return 'require ' . var_export(__DIR__ . '/autoload.php', true) . ';
            class_exists(ZM\Cache\Bench\Entity::class);
            $make = ZM\Cache\Bench\Workload::all()[' . var_export($name, true) . "]->value;
            [\$handle, \$right, \$numbers] = [{$store->openCode()}, 0, []];
            if (isset(\$_GET['fill'])) {
                for (\$n = 0; \$n < $workload->stored; \$n++) {
                    $key; \$value = \$make(\$n);
                    $set && $get == \$value || throw new Exception(\"\$key was not stored\");
                }
                exit;
            }
            while (count(\$numbers) < $workload->used) {
                \$n = mt_rand(0, $workload->stored - 1);
                \$numbers[\$n] = \$n;
            }
            \$values = $values;
            \$start = hrtime(true); $work \$elapsed = hrtime(true) - \$start;
            echo \$right === $workload->used ? \$elapsed : throw new Exception('a wrong value');";
    }
}
