<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use RuntimeException;

/** How a process ended. */
final class Outcome
{
    /** @param int $status The exit code, or 128 plus the signal, as in a shell. */
    public function __construct(
        public readonly int $status,
        public readonly string $stdout,
        public readonly string $stderr,
    ) {
    }

    /** The standard output of a process that must have succeeded. */
    public function output(): string
    {
        if ($this->status !== 0) {
            throw new RuntimeException("a process ended with status $this->status:\n$this->stdout$this->stderr");
        }
        return $this->stdout;
    }
}
