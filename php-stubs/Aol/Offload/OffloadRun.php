<?php

declare(strict_types=1);

namespace Aol\Offload;

/** Passed to each task, to say whether and how its result is stored. */
class OffloadRun
{
    /**
     * A bad result is returned but not stored.
     *
     * @param bool $bad
     * @return void
     */
    public function setBad($bad = true)
    {
    }

    /** @return bool */
    public function isBad()
    {
    }

    /** @return int|float|null */
    public function getTtlFresh()
    {
    }

    /**
     * @param int|float|null $ttl_fresh Null: use the option.
     * @return void
     */
    public function setTtlFresh($ttl_fresh)
    {
    }

    /** @return int|float|null */
    public function getTtlStale()
    {
    }

    /**
     * @param int|float|null $ttl_stale Null: use the option.
     * @return void
     */
    public function setTtlStale($ttl_stale)
    {
    }

    /** @return array<string, mixed> */
    public function getCacheOptions()
    {
    }

    /**
     * @param array<string, mixed> $cache_options Laid over the option `cache_options`, for the write.
     * @return void
     */
    public function setCacheOptions(array $cache_options)
    {
    }
}
