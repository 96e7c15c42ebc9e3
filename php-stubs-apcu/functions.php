<?php

/**
 * The value, or false. For a list of keys, the values of those that are there, by key.
 *
 * @param string|list<string> $key
 * @param ?bool $success False for a miss. Always true for a list.
 */
function apcu_fetch($key, &$success = null): mixed
{
}

/**
 * @param string|list<string> $key
 * @return array<true>|bool For a list, the keys that are there.
 */
function apcu_exists($key): array|bool
{
}

/**
 * @param string|array<mixed> $key A key, or values by key.
 * @param int $ttl Seconds. 0 never expires.
 * @return array<int>|bool For an array, -1 by each key that was not stored.
 */
function apcu_store($key, mixed $value = UNKNOWN, int $ttl = 0): array|bool
{
}

/**
 * As `apcu_store()`, but only where the key is absent. Atomic.
 *
 * @param string|array<mixed> $key
 * @return array<int>|bool
 */
function apcu_add($key, mixed $value = UNKNOWN, int $ttl = 0): array|bool
{
}

/**
 * @param string|list<string>|APCUIterator $key
 * @return list<string>|bool For a list, the keys that were not removed.
 */
function apcu_delete($key): array|bool
{
}

/**
 * Atomic. An absent key starts from 0, and only then `$ttl` applies. False if the value is no int.
 *
 * @param ?bool $success
 */
function apcu_inc(string $key, int $step = 1, &$success = null, int $ttl = 0): int|false
{
}

/**
 * As `apcu_inc()`, but subtracts.
 *
 * @param ?bool $success
 */
function apcu_dec(string $key, int $step = 1, &$success = null, int $ttl = 0): int|false
{
}

/** Atomic. True if the value was the int `$old`, and now is `$new`. */
function apcu_cas(string $key, int $old, int $new): bool
{
}

/** The value. On a miss one process stores `$callback($key)`, and the others wait for it. */
function apcu_entry(string $key, callable $callback, int $ttl = 0): mixed
{
}

/** Removes the entries of these functions, and no others. */
function apcu_clear_cache(): bool
{
}

/** @return ?array<string, int> */
function apcu_key_info(string $key): ?array
{
}

/** @return array<string, mixed>|false */
function apcu_cache_info(bool $limited = false): array|false
{
}

/** @return array<string, mixed>|false */
function apcu_sma_info(bool $limited = false): array|false
{
}

/** False if the settings disable the cache here, or there is no shared memory. */
function apcu_enabled(): bool
{
}
