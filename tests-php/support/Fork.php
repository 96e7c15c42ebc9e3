<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use RuntimeException;
use Throwable;

/** A forked child, which shares this process's table and does not outlive it. */
final class Fork
{
    public readonly int $pid;
    /** @var resource An unlinked file: unlike a pipe, it never makes the child wait for its parent. */
    private $mailbox;
    private ?int $status = null;

    /** The child runs `$work`, then goes through PHP's normal shutdown. */
    public function __construct(callable $work)
    {
        $path = tempnam(sys_get_temp_dir(), 'zm-cache-');
        $this->mailbox = fopen($path, 'w+');
        unlink($path);
        $this->pid = pcntl_fork();
        if ($this->pid < 0) {
            throw new RuntimeException('cannot fork');
        }
        if ($this->pid === 0) {
            $this->beChild($work);
        }
        Janitor::killAtExit($this->pid);
    }

    /**
     * Runs `$work($index)` in `$count` children at once and returns their results.
     *
     * @return list<mixed>
     */
    public static function map(int $count, callable $work, float $seconds = Wait::SECONDS): array
    {
        $children = array_map(static fn (int $i): self => new self(static fn () => $work($i)), range(0, $count - 1));
        return array_map(static fn (self $child): mixed => $child->result($seconds), $children);
    }

    /** Waits, and returns what the work returned. Throws if the child threw or died. */
    public function result(float $seconds = Wait::SECONDS): mixed
    {
        $status = $this->wait($seconds);
        rewind($this->mailbox);
        $message = stream_get_contents($this->mailbox);
        if ($status !== 0 || $message === '') {
            throw new RuntimeException("a child ended with status $status and no result. $message");
        }
        return unserialize($message);
    }

    /** Returns the exit code, or 128 plus the signal. */
    public function wait(float $seconds = Wait::SECONDS): int
    {
        Wait::until(fn (): bool => !$this->isRunning(), "child $this->pid to end", $seconds);
        return $this->status;
    }

    /** Sends SIGKILL and returns as `wait()` does: 137, unless the child had ended by itself. */
    public function kill(): int
    {
        $this->signal(SIGKILL);
        return $this->wait();
    }

    public function signal(int $signal): void
    {
        if ($this->isRunning()) {
            posix_kill($this->pid, $signal);
        }
    }

    public function isRunning(): bool
    {
        if ($this->status === null && pcntl_waitpid($this->pid, $raw, WNOHANG) === $this->pid) {
            $this->status = pcntl_wifsignaled($raw) ? 128 + pcntl_wtermsig($raw) : pcntl_wexitstatus($raw);
            Janitor::spare($this->pid);
        }
        return $this->status === null;
    }

    private function beChild(callable $work): never
    {
        Janitor::forget();
        try {
            fwrite($this->mailbox, serialize($work()));
        } catch (Throwable $error) {
            fwrite($this->mailbox, (string) $error);
            exit(1);
        }
        exit(0);
    }
}
