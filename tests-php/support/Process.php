<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use RuntimeException;

/** A program in a process group of its own, which does not outlive this process. */
final class Process
{
    public readonly int $pid;
    /** @var resource */
    private $handle;
    private readonly string $folder;
    private ?int $status = null;

    /**
     * @param list<string> $command
     * @param array<string, string> $env Added to this process's environment.
     */
    public function __construct(private readonly array $command, array $env = [], string $stdin = '')
    {
        $folder = $this->folder = TempDir::create();
        file_put_contents("$folder/stdin", $stdin);
        $streams = [['file', "$folder/stdin", 'r'], ['file', "$folder/stdout", 'a'], ['file', "$folder/stderr", 'a']];
        $env += ['PATH' => getenv('PATH') . ':/usr/sbin'] + getenv();
        $this->handle = proc_open(['setsid', ...$command], $streams, $pipes, null, $env);
        $state = proc_get_status($this->handle);
        $this->pid = $state['pid'];
        Janitor::killAtExit($this->pid);
        $this->note($state);
    }

    public function isRunning(): bool
    {
        if ($this->status === null) {
            $this->note(proc_get_status($this->handle));
        }
        return $this->status === null;
    }

    public function signal(int $signal): void
    {
        if ($this->isRunning()) {
            posix_kill($this->pid, $signal);
        }
    }

    public function stdout(): string
    {
        return file_get_contents("$this->folder/stdout");
    }

    public function stderr(): string
    {
        return file_get_contents("$this->folder/stderr");
    }

    /** Waits until `$ready` holds, and fails at once, with the program's output, if the program ends first. */
    public function waitUntil(callable $ready, string $what): void
    {
        Wait::until(fn (): bool => !$this->isRunning() || $ready(), $what);
        if (!$ready()) {
            throw new RuntimeException("{$this->command[0]} ended before $what:\n{$this->stdout()}{$this->stderr()}");
        }
    }

    public function waitForOutput(string $text): void
    {
        $this->waitUntil(fn (): bool => str_contains($this->stdout(), $text), "the output '$text'");
    }

    public function wait(float $seconds = Wait::SECONDS): Outcome
    {
        Wait::until(fn (): bool => !$this->isRunning(), "{$this->command[0]} to end", $seconds);
        return new Outcome($this->status, $this->stdout(), $this->stderr());
    }

    public function stop(int $signal = SIGTERM): Outcome
    {
        $this->signal($signal);
        return $this->wait();
    }

    /** @param array{running: bool, signaled: bool, termsig: int, exitcode: int} $state */
    private function note(array $state): void
    {
        if (!$state['running']) {
            $this->status = $state['signaled'] ? 128 + $state['termsig'] : $state['exitcode'];
            posix_kill(-$this->pid, SIGKILL);
            Janitor::spare($this->pid);
        }
    }
}
