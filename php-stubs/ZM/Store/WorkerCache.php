<?php

namespace ZM\Store;

use ZM\Cache\Exception\InvalidArgumentException;

/**
 * State that every worker shares, without deadlines and with no cap but memory.
 *
 * Keys are any bytes, up to 4,096; `5` and `"5"` are one key. Values are as for LightCache.
 * `$async` changes nothing: every write is complete when it returns.
 */
class WorkerCache
{
    /** @return mixed Null when the key is absent. */
    public static function get(int|string $key): mixed
    {
    }

    /**
     * @return bool False when the key is too long or memory is full. The old value then remains.
     * @throws InvalidArgumentException For an object, a resource, a recursive array or nesting past 512 levels.
     */
    public static function set(int|string $key, mixed $value, bool $async = false): bool
    {
    }

    /** @return bool True also when the key is absent. */
    public static function unset(int|string $key, bool $async = false): bool
    {
    }

    /**
     * Adds to an int. Atomic. An absent key or a stored null counts as 0.
     *
     * @return bool False when the stored value is not an int or would overflow.
     */
    public static function add(int|string $key, int $value, bool $async = false): bool
    {
    }

    /**
     * Subtracts from an int. Atomic. An absent key or a stored null counts as 0.
     *
     * @return bool False when the stored value is not an int or would overflow.
     */
    public static function sub(int|string $key, int $value, bool $async = false): bool
    {
    }

    /** As `isset($value[$subkey])` on the value stored under `$key`. */
    public static function hasKey(int|string $key, mixed $subkey): bool
    {
    }
}
