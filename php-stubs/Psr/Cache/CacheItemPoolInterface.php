<?php

namespace Psr\Cache;

/** A PSR-6 pool, with the signatures of psr/cache 2.0. */
interface CacheItemPoolInterface
{
    /** @return CacheItemInterface */
    public function getItem(string $key);

    /** @return iterable<string, CacheItemInterface> */
    public function getItems(array $keys = []);

    /** @return bool */
    public function hasItem(string $key);

    /** @return bool */
    public function clear();

    /** @return bool */
    public function deleteItem(string $key);

    /** @return bool */
    public function deleteItems(array $keys);

    /** @return bool */
    public function save(CacheItemInterface $item);

    /** @return bool */
    public function saveDeferred(CacheItemInterface $item);

    /** @return bool */
    public function commit();
}
