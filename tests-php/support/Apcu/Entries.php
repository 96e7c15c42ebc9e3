<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Apcu;

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Wait;

/** Children that are inside `apcu_entry()`, computing or waiting. */
final class Entries
{
    public static function await(string $flag): bool
    {
        return Wait::until(static fn () => apcu_exists($flag), $flag);
    }

    /** A child inside the callback of `$key`, where it stays until `$then` returns. */
    public static function computer(string $key, callable $then): Fork
    {
        $compute = static fn () => apcu_store("in $key", true) ? $then() : null;
        $child = new Fork(static fn () => apcu_entry($key, $compute));
        self::await("in $key");
        return $child;
    }

    /** Makes later children answer SIGUSR1 by storing "waiting PID". Only a waiter handles it in mid-call. */
    public static function tellOfWaiting(): void
    {
        pcntl_async_signals(true);
        pcntl_signal(SIGUSR1, static function (): void {
            if (in_array('apcu_entry', array_column(debug_backtrace(), 'function'), true)) {
                apcu_store('waiting ' . getmypid(), true);
            }
        });
    }

    /** @return list<Fork> Three children that are waiting for `$key`. */
    public static function waiters(string $key): array
    {
        self::tellOfWaiting();
        $compute = static fn () => 'waiter ' . apcu_inc("runs of $key");
        $children = array_map(static fn () => new Fork(static fn () => apcu_entry($key, $compute)), [1, 2, 3]);
        foreach ($children as $child) {
            Wait::until(static fn () => $child->signal(SIGUSR1) ?? apcu_exists("waiting $child->pid"), 'a waiter');
        }
        return $children;
    }

    /**
     * @param list<Fork> $children
     * @return list<mixed>
     */
    public static function results(array $children): array
    {
        return array_map(static fn (Fork $child): mixed => $child->result(), $children);
    }
}
