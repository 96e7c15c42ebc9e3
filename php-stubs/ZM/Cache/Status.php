<?php

namespace ZM\Cache;

/** What is in the table, and how it is doing. */
class Status
{
    /**
     * The table's figures, which cover all processes.
     *
     * - `memory_total`, `memory_used`, `memory_free`: bytes. Used includes the index.
     * - `memory_images`: images of values that are read often. They give way when room is short.
     * - `memory_held_back`: replaced values that requests still use.
     * - `entries`, `hits`, `misses`: in all. `spaces` has them for `light_cache`, `worker_cache`, `pools` and
     *   `offload`, and once used for `apcu` and `origin`.
     * - `namespaces`: `entries` and `memory` of each pool.
     * - `evictions`, `expirations`: entries removed for room, and after their deadline.
     * - `expunges`, `last_expunge_time`: how often and when all APCu entries were emptied, once those are used.
     * - `failed_writes`, `recoveries`: writes refused; repairs after a process died in a write.
     * - `locks`, `processes`, `max_processes`: locks held; slots taken, and in all.
     * - `last_save_time`, `last_save_error`: of the persistence file.
     * - `last_refusal`, `last_refusal_time`: why and when a write was last refused, in any process.
     * - `error`: why there is no table.
     * - `warnings`: what an operator should look at, in the table or in this process's set-up.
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
     * @return list<string> The broken invariants. Empty when the table is sound. If a writer is stopped,
     *     it has one message that starts with "not checked".
     */
    public static function verify(): array
    {
    }

    /**
     * The live entries of a key space, sorted by namespace and key.
     *
     * @param string $space `light_cache`, `worker_cache`, `pools`, `offload`, `apcu` or `origin`.
     * @return list<array{key: string, namespace: string, expires: ?int, memory: int}>
     */
    public static function keys(string $space): array
    {
    }

    /**
     * As `get()` without `namespaces`, and quick however full the table is.
     * Entries that have expired count until their room is needed.
     *
     * @return array<string, mixed>
     */
    public static function counters(): array
    {
    }

    /**
     * For each key space: its live `entries` and their `memory`, and the same two for its 100 largest `namespaces`
     * and by `sizes` (up to each power of two). If time runs out, the figures are `estimated` from the entries seen.
     *
     * @param ?float $timeLimit In seconds. Null is half a second.
     * @return array<string, array<string, mixed>>
     */
    public static function summary(?float $timeLimit = null): array
    {
    }

    /**
     * A page of about `$limit` keys, or of as many as half a second finds. Go on with its `cursor` until that is null.
     *
     * @param string $contains Part of the key, in either case.
     * @return array{entries: list<array{key: string, namespace: string, expires: ?int, memory: int}>, cursor: ?int}
     */
    public static function scan(
        string $space,
        int $cursor = 0,
        int $limit = 100,
        string $contains = "",
        ?string $namespace = null,
    ): array {
    }

    /**
     * The locks that are held. Their `kind` is `spin_lock`, `offload` or `lease`.
     * The `owner` of a lease is the name that it was acquired under, and that of another lock its process.
     *
     * @return list<array{key: string, namespace: string, expires: ?int, memory: int, kind: string, owner: ?string}>
     */
    public static function locks(int $limit = 100): array
    {
    }

    /**
     * An entry as `keys()` has it, with its `type` and up to 16 KiB of its value as `text`, which may be `truncated`.
     * Builds no object, loads no class and counts as no read.
     *
     * @return ?array<string, mixed> Null if there is no such entry.
     */
    public static function preview(string $space, string $key, string $namespace = ""): ?array
    {
    }

    /** The value itself, or `$default` if it is absent or cannot be restored. Counts as no read. */
    public static function peek(string $space, string $key, string $namespace = "", mixed $default = null): mixed
    {
    }

    /** False if there was no such entry. */
    public static function delete(string $space, string $key, string $namespace = ""): bool
    {
    }

    /** Deletes the entries of a key space, or of one of its namespaces, and counts them. False if it could not. */
    public static function clear(string $space, ?string $namespace = null): int|false
    {
    }
}
