<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Apcu;

use RuntimeException;

/** An object whose hooks use the cache, or throw. */
final class Hooked
{
    /** @param string $throwsIn The name of a hook, if any. */
    public function __construct(public string $throwsIn = '', public mixed $content = null)
    {
    }

    /** @return list<string> */
    public function __sleep(): array
    {
        $this->run(__FUNCTION__);
        return ['throwsIn', 'content'];
    }

    public function __wakeup(): void
    {
        $this->run(__FUNCTION__);
    }

    private function run(string $hook): void
    {
        apcu_inc("calls of $hook");
        if ($hook === $this->throwsIn) {
            throw new RuntimeException("thrown by $hook");
        }
    }
}
