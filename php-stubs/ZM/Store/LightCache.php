<?php

namespace ZM\Store;

use ZM\Cache\Exception\InvalidArgumentException;

/**
 * State that every worker shares. An entry leaves only when it is deleted or expires.
 *
 * Keys are UTF-8 without NUL, up to 64 bytes: with any other key, writes return false and reads miss.
 * Values are null, bool, int, float, string and arrays of them, and come back identical.
 */
class LightCache
{
    /** @var string After a write that returned false: the cause, and the setting to change. */
    public static $last_error = '';

    /**
     * Applies settings to the shared table and loads the persistence file. Calling it again loses nothing.
     *
     * @param array{
     *     size?: int,
     *     max_strlen?: int,
     *     persistence_path?: string,
     *     auto_save_interval?: int,
     *     hash_conflict_proportion?: float
     * } $config `hash_conflict_proportion` raises `size` to what a `Swoole\Table` with both would hold.
     */
    public static function init(array $config): bool
    {
    }

    /**
     * @param int $expire Seconds to live. 0: expired at once. Negative: no deadline. -2 also makes the key persistent.
     * @return bool False when the value is too long or the table is full. The old value then remains.
     * @throws InvalidArgumentException For an object, a resource, a recursive array or nesting past 512 levels.
     */
    public static function set(string $key, mixed $value, int $expire = -1): bool
    {
    }

    /**
     * As `set()`, but stores only when the key is absent. Atomic.
     *
     * @throws InvalidArgumentException
     */
    public static function add(string $key, mixed $value, int $expire = -1): bool
    {
    }

    /**
     * Replaces the value and keeps the deadline.
     *
     * @return bool False when the key is absent or expired, or as for `set()`.
     * @throws InvalidArgumentException
     */
    public static function update(string $key, mixed $value): bool
    {
    }

    /**
     * Replaces the value if it is `===` to `$expected`, and keeps the deadline. Atomic.
     *
     * @throws InvalidArgumentException
     */
    public static function compareAndSwap(string $key, mixed $expected, mixed $value): bool
    {
    }

    /**
     * Adds to an int. Atomic. An absent key counts as 0, and only then does `$expire` apply.
     *
     * @return int|false The new value, or false when the value is not an int or would overflow.
     */
    public static function increment(string $key, int $by = 1, int $expire = -1): int|false
    {
    }

    /** @return mixed Null when the key is absent or expired. */
    public static function get(string $key): mixed
    {
    }

    /** @return int|null Seconds left, -1 without a deadline, or null when the key is absent. */
    public static function getExpire(string $key): ?int
    {
    }

    /** @return int|null The deadline as a Unix time, -1 without one, or null when the key is absent. */
    public static function getExpireTS(string $key): ?int
    {
    }

    /** As `get($key) !== null`, without building the value. */
    public static function isset(string $key): bool
    {
    }

    /** @return bool False when the key is absent or expired. */
    public static function unset(string $key): bool
    {
    }

    /** @return array<int|string, mixed> The live entries, sorted by the bytes of their keys. */
    public static function getAll(): array
    {
    }

    /** @return int The bytes of shared memory reserved. */
    public static function getMemoryUsage(): int
    {
    }

    /**
     * Marks a key as persistent. It need not have a value yet, and stays marked after a restart.
     *
     * @return bool False when no persistence path is set.
     */
    public static function addPersistence(string $key): bool
    {
    }

    /**
     * Removes a key's mark and leaves its value.
     *
     * @return bool False when no persistence path is set.
     */
    public static function removePersistence(string $key): bool
    {
    }

    /**
     * Saves the marked keys and every entry that has a deadline.
     *
     * @return bool True once the file is durable.
     */
    public static function savePersistence(): bool
    {
    }
}
