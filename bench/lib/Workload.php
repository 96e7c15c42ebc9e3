<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

/** What one request does with the cache. Its code runs in the FPM workers, so it is not timed through any wrapper. */
final class Workload
{
    /**
     * @param 'read'|'batch'|'write' $action
     * @param int $stored How many keys the cache holds.
     * @param int $used How many of them one request picks at random.
     */
    public function __construct(
        public readonly string $action,
        private readonly Shape $shape,
        private readonly int $stored,
        private readonly int $used,
    ) {
    }

    /**
     * The code of a page that prints the nanoseconds of one request's work.
     * With `?all=write`, `?all=read` or `?all=check` it does that to every key instead.
     */
    public function page(Store $store): string
    {
        $get = $store->getCode();
        $set = $store->setCode(3600);
        $found = $this->shape->idCode();
        $key = '$key = "page.' . crc32(serialize($this)) . '.$id"';
        $work = match ($this->action) {
            'read' => "foreach (\$ids as \$id) { $key; \$value = $get; \$right += $found === \$id; } \$value = null;",
            'batch' => "foreach (\$ids as \$id) { $key; \$idOf[\$key] = \$id; } \$keys = array_keys(\$idOf);
                foreach ({$store->getManyCode()} as \$key => \$value) { \$right += $found === \$idOf[\$key]; }",
            'write' => "foreach (\$values as \$id => \$value) { $key; \$right += $set; }",
        };
        $values = $this->action === 'write' ? 'array_map($shape->make(...), $ids)' : '[]';
        $loadClasses = implode(array_map(
            static fn (string $file): string => 'require ' . var_export($file, true) . ';',
            [__DIR__ . '/Shape.php', ...glob(__DIR__ . '/Model/*.php')],
        ));
        return <<<PHP
            $loadClasses
            \$shape = ZM\Cache\Bench\Shape::{$this->shape->name};
            \$handle = {$store->openCode()};
            if (isset(\$_GET['all'])) {
                for (\$id = 1; \$id <= $this->stored; \$id++) {
                    $key;
                    \$value = \$_GET['all'] === 'write' ? \$shape->make(\$id) : $get;
                    match (\$_GET['all']) {
                        'write' => $set || throw new Exception("\$key was refused"),
                        'read' => $found === \$id || throw new Exception("a wrong value under \$key"),
                        'check' => \$shape->check(\$value, \$id),
                    };
                }
                exit;
            }
            for (\$ids = []; count(\$ids) < $this->used; \$ids[\$id] = \$id) {
                \$id = mt_rand(1, $this->stored);
            }
            \$values = $values;
            \$right = 0;
            hrtime(true);
            \$start = hrtime(true); $work \$elapsed = hrtime(true) - \$start;
            echo \$right === $this->used ? \$elapsed : throw new Exception('a wrong value');
            PHP;
    }
}
