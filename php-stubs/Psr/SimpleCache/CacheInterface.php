<?php

namespace Psr\SimpleCache;

/** A PSR-16 cache, with the signatures of psr/simple-cache 2.0. */
interface CacheInterface
{
    /** @return mixed */
    public function get(string $key, mixed $default = null);

    /** @return bool */
    public function set(string $key, mixed $value, \DateInterval|int|null $ttl = null);

    /** @return bool */
    public function delete(string $key);

    /** @return bool */
    public function clear();

    /** @return iterable<string, mixed> */
    public function getMultiple(iterable $keys, mixed $default = null);

    /** @return bool */
    public function setMultiple(iterable $values, \DateInterval|int|null $ttl = null);

    /** @return bool */
    public function deleteMultiple(iterable $keys);

    /** @return bool */
    public function has(string $key);
}
