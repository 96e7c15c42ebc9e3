<?php

namespace ZM\Cache;

/** What is in the table, and how it is doing. */
class Status
{
    /**
     * Memory, entries, hits and the like: in all, by `spaces` and by pool `namespaces`. See docs/operations.md.
     * `warnings` is a list of messages about this process's set-up, and is empty when all is well.
     *
     * @return array<string, mixed>
     */
    public static function get(): array
    {
    }

    /** The same figures in Prometheus's text format. */
    public static function prometheus(): string
    {
    }

    /**
     * Walks the whole segment, while writers wait.
     *
     * @return list<string> The broken invariants. Empty when the table is sound.
     */
    public static function verify(): array
    {
    }

    /**
     * The live entries of `light_cache`, `worker_cache`, `pools` or `offload`, sorted by namespace and key.
     *
     * @return list<array{key: string, namespace: string, expires: ?int, memory: int}>
     */
    public static function keys(string $space): array
    {
    }
}
