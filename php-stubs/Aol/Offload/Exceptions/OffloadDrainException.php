<?php

declare(strict_types=1);

namespace Aol\Offload\Exceptions;

/** Some tasks threw. The first of their exceptions is the previous one. */
class OffloadDrainException extends \RuntimeException
{
    /**
     * @param string $message
     * @param array<string, \Throwable> $exceptions
     * @param array<string, mixed> $drained
     */
    public function __construct($message = '', array $exceptions = [], array $drained = [])
    {
    }

    /** @return array<string, mixed> The results of the other tasks, by key. */
    public function getDrainedResults()
    {
    }

    /** @return array<string, \Throwable> By key. */
    public function getDrainedExceptions()
    {
    }
}
